//! Parts that shape a [`Decoupled`](crate::Decoupled) or a [`Valid`](crate::Valid) stream.
