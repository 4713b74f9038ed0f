use std::iter::Enumerate;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::{fmt, slice, vec};

use super::ids::Id;

/// Entities of one kind, in the order added. `arena[id]` gives one, and panics if there is none of that id.
///
/// Nothing is removed from it: the standard passes drop what nothing uses, and give the rest new ids.
#[derive(Clone, PartialEq, Eq)]
pub struct Arena<K, V> {
    values: Vec<V>,
    ids: PhantomData<K>,
}

impl<K: Id, V> Arena<K, V> {
    /// Adds an entity, and returns its id.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut module = Module::new("Top".into(), Locator::UNKNOWN);
    /// let wire = module.signals.push(Signal::new(None, Type::BOOL, SignalKind::Wire, Locator::UNKNOWN));
    /// assert_eq!(module.signals[wire].kind, SignalKind::Wire);
    /// ```
    #[inline]
    pub fn push(&mut self, value: V) -> K {
        let id = self.next_key();
        self.values.push(value);
        id
    }

    /// The number of entities.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// assert_eq!(module.registers.len(), 1);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are none.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// assert!(module.memories.is_empty());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The ids. The iterator does not borrow the arena, which may grow meanwhile.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// for id in module.registers.keys() {
    ///     module.registers.push(module.registers[id]);
    /// }
    /// assert_eq!(module.registers.len(), 2);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = K> + ExactSizeIterator + Clone + use<K, V> {
        (0..self.len()).map(K::at)
    }

    /// The entities.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// assert!(module.registers.values().all(|register| register.reset.is_some()));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn values(&self) -> slice::Iter<'_, V> {
        self.values.iter()
    }

    /// The entities, to change.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// module.signals.values_mut().for_each(|signal| signal.keep = true);
    /// assert!(module.signals[module.ports[0]].keep);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn values_mut(&mut self) -> slice::IterMut<'_, V> {
        self.values.iter_mut()
    }

    /// The entities with their ids.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// let (clock, _) = module.signals.iter().find(|(_, signal)| signal.ty == Type::CLOCK).unwrap();
    /// assert!(module.ports.contains(&clock));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn iter(&self) -> Entries<K, slice::Iter<'_, V>> {
        Entries::of(self.values())
    }

    /// The entities with their ids, to change.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// for (id, signal) in module.signals.iter_mut() {
    ///     signal.keep = module.ports.contains(&id);
    /// }
    /// assert!(module.signals[module.ports[0]].keep);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn iter_mut(&mut self) -> Entries<K, slice::IterMut<'_, V>> {
        Entries::of(self.values_mut())
    }
}

#[doc(hidden)]
impl<K: Id, V> Arena<K, V> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn with_capacity(capacity: usize) -> Self {
        Self { values: Vec::with_capacity(capacity), ids: PhantomData }
    }

    #[inline]
    pub fn next_key(&self) -> K {
        K::at(self.len())
    }

    #[inline]
    pub fn is_valid(&self, id: K) -> bool {
        id.index() < self.len()
    }

    #[inline]
    pub fn get(&self, id: K) -> Option<&V> {
        self.values.get(id.index())
    }
}

impl<K, V> Default for Arena<K, V> {
    fn default() -> Self {
        Self { values: Vec::new(), ids: PhantomData }
    }
}

impl<K, V> FromIterator<V> for Arena<K, V> {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        Self { values: Vec::from_iter(values), ids: PhantomData }
    }
}

/// What a `for` loop over an [`Arena`] goes through: the entities with their ids.
#[derive(Clone, Debug)]
pub struct Entries<K, I> {
    values: Enumerate<I>,
    ids: PhantomData<K>,
}

impl<K, I: Iterator> Entries<K, I> {
    fn of(values: I) -> Self {
        Self { values: values.enumerate(), ids: PhantomData }
    }
}

impl<K: Id, I: Iterator> Iterator for Entries<K, I> {
    type Item = (K, I::Item);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (index, value) = self.values.next()?;
        Some((K::at(index), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.values.size_hint()
    }
}

impl<K: Id, I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Entries<K, I> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let (index, value) = self.values.next_back()?;
        Some((K::at(index), value))
    }
}

impl<K: Id, I: ExactSizeIterator> ExactSizeIterator for Entries<K, I> {}

impl<K: Id, V> IntoIterator for Arena<K, V> {
    type Item = (K, V);
    type IntoIter = Entries<K, vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        Entries::of(self.values.into_iter())
    }
}

impl<'a, K: Id, V> IntoIterator for &'a Arena<K, V> {
    type Item = (K, &'a V);
    type IntoIter = Entries<K, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K: Id, V> IntoIterator for &'a mut Arena<K, V> {
    type Item = (K, &'a mut V);
    type IntoIter = Entries<K, slice::IterMut<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<K: Id, V> Index<K> for Arena<K, V> {
    type Output = V;

    #[inline]
    fn index(&self, id: K) -> &V {
        &self.values[id.index()]
    }
}

impl<K: Id, V> IndexMut<K> for Arena<K, V> {
    #[inline]
    fn index_mut(&mut self, id: K) -> &mut V {
        &mut self.values[id.index()]
    }
}

impl<K: Id, V: fmt::Debug> fmt::Debug for Arena<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
