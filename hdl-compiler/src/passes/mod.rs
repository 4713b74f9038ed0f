//! Checks a circuit, lowers it and optimises it.
