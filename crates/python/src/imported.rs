//! Objects of other modules, each looked up once.
//!
//! PyO3's own cells, and its `intern!`, hold a lock while they wait for the GIL. If another thread forks
//! just then, the child waits for that lock for ever. These cells have no lock.

use pyo3::prelude::*;
use support::OnceBox;

pub struct Imported(OnceBox<Py<PyAny>>);

impl Imported {
    pub const fn new() -> Self {
        Self(OnceBox::new())
    }

    /// The attribute `name` of `module`. Every call on one cell must name the same.
    pub fn import<'py>(
        &self,
        py: Python<'py>,
        module: &str,
        name: &str,
    ) -> PyResult<&Bound<'py, PyAny>> {
        let look_up = || py.import(module)?.getattr(name).map(|found| Box::new(found.unbind()));
        Ok(self.0.get_or_try_init(look_up)?.bind(py))
    }
}
