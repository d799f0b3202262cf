//! From any container of numbers to one NumPy array that holds them as they are.
//!
//! Left to itself, NumPy widens floats, turns dates into ints, and drops masks when it joins arrays. It
//! turns a column that has nulls into floats. None of that could be seen afterwards.

use crate::arguments::{self, Fraction, Value, mask_of};
use crate::{exit::calling_out, imported::Imported};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList, PyRange, PyString, PyTuple};

/// As many dimensions as NumPy allows.
const MOST_NESTING: usize = 64;

/// The name of an item in messages.
pub const ITEM: &str = "each number";

pub type Array<'py> = Bound<'py, PyUntypedArray>;

/// Whether `value` is to be read as an array. One without dimensions is the one number that it holds.
pub fn holds_several(value: &Value<'_>) -> PyResult<bool> {
    static SEQUENCE: Imported = Imported::new();
    if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>() {
        return Ok(false);
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyRange>() {
        return Ok(true);
    } else if value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>() {
        return Ok(false);
    }
    calling_out(value.py(), || {
        if let Some(dimensions) = value.getattr_opt("ndim")? {
            return dimensions.ne(0);
        }
        // gmpy2's integers have `__array__` and a length too. A tensor has `__index__`, but a shape.
        let has = |name| value.hasattr(name);
        let is_integer = has("__index__")? && !has("shape")?;
        let sequence = SEQUENCE.import(value.py(), "collections.abc", "Sequence")?;
        Ok(!is_integer && has("__len__")? && (has("__array__")? || value.is_instance(sequence)?))
    })
}

/// The array of the numbers in `value`. It is a masked array if any is masked or null.
pub fn array_of<'py>(value: &Value<'py>, depth: usize) -> PyResult<Array<'py>> {
    let numpy = value.py().import("numpy")?;
    let array = if depth > MOST_NESTING {
        return Err(PyValueError::new_err("the lists are nested too deeply"));
    } else if value.is_instance_of::<PyUntypedArray>() {
        let is_masked = value.hasattr("mask")?;
        if is_masked { value.clone() } else { numpy.call_method1("asarray", (value,))? }
    } else if let Some(columns) = columns_of(value)?.filter(|columns| !columns.is_empty()) {
        joined(&columns, 1, depth)?
    } else if let Some(array) = with_nulls_masked(value)? {
        array
    } else if value.hasattr("__array__")? || value.hasattr("itemsize")? {
        numpy.call_method1("asarray", (value,))?
    } else if has_inner_arrays(value, depth)? {
        joined(&value.try_iter()?.collect::<PyResult<Vec<_>>>()?, 0, depth)?
    } else {
        // NumPy would turn a list such as [-1, 2**63] into floats.
        numpy.call_method1("asarray", (value, "object"))?
    };
    let array: Array<'py> = array.cast_into()?;
    match array.dtype() {
        dtype if b"Mm".contains(&dtype.kind()) => {
            Err(PyTypeError::new_err(format!("{ITEM} must be an integer, not {dtype}")))
        }
        _ => Ok(array),
    }
}

/// Whether `value` is a sequence that holds, at any depth, more than plain sequences and single numbers.
fn has_inner_arrays(value: &Value<'_>, depth: usize) -> PyResult<bool> {
    if value.is_instance_of::<PyRange>() || !holds_several(value)? {
        return Ok(false);
    }
    for item in value.try_iter()? {
        let item = item?;
        let is_array = if item.is_instance_of::<PyInt>() {
            false
        } else if item.is_instance_of::<PyList>() || item.is_instance_of::<PyTuple>() {
            depth > MOST_NESTING || has_inner_arrays(&item, depth + 1)?
        } else {
            item.is_instance_of::<PyUntypedArray>() || holds_several(&item)?
        };
        if is_array {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The columns of `value`, if it is a data frame of pandas or polars, or a table of pyarrow.
fn columns_of<'py>(value: &Value<'py>) -> PyResult<Option<Vec<Value<'py>>>> {
    for method in ["iter_columns", "itercolumns", "items"] {
        if value.hasattr(method)? && value.hasattr("columns")? {
            let columns = value.call_method0(method)?.try_iter()?;
            let unnamed = |column: Value<'py>| {
                if method == "items" { column.get_item(1) } else { Ok(column) }
            };
            return columns.map(|column| unnamed(column?)).collect::<PyResult<_>>().map(Some);
        }
    }
    Ok(None)
}

/// The masked array for a `column` of polars, pyarrow or pandas that has nulls.
fn with_nulls_masked<'py>(column: &Value<'py>) -> PyResult<Option<Value<'py>>> {
    let py = column.py();
    // Only pandas' own types have nulls. In NumPy's, a NaN is a float like any other.
    let is_nullable =
        column.getattr_opt("dtype")?.map_or(Ok(false), |dtype| dtype.hasattr("na_value"))?;
    for (find, drop) in [("is_null", "drop_nulls"), ("is_null", "drop_null"), ("isna", "dropna")] {
        if column.hasattr(drop)? && (find != "isna" || is_nullable) {
            let numpy = py.import("numpy")?;
            let mask = numpy.call_method1("asarray", (column.call_method0(find)?, "bool"))?;
            if mask.call_method0("any")?.is_truthy()? {
                return scattered(
                    &numpy.call_method1("asarray", (column.call_method0(drop)?,))?,
                    &mask,
                )
                .map(Some);
            }
        }
    }
    Ok(None)
}

/// The masked array of the shape of `mask`, with the `items` in the places that it leaves open.
pub fn scattered<'py>(items: &Value<'py>, mask: &Value<'py>) -> PyResult<Value<'py>> {
    let py = items.py();
    let all = py
        .import("numpy")?
        .call_method1("zeros", (mask.getattr("shape")?, items.getattr("dtype")?))?;
    all.set_item(mask.bitnot()?, items)?;
    py.import("numpy.ma")?.call_method1("MaskedArray", (all, mask.call_method0("copy")?))
}

/// The array that has these `parts` along its `axis`.
fn joined<'py>(parts: &[Value<'py>], axis: usize, depth: usize) -> PyResult<Value<'py>> {
    let py = parts[0].py();
    let arrays: Vec<Array<'py>> =
        parts.iter().map(|part| array_of(part, depth + 1)).collect::<PyResult<_>>()?;
    let are_alike = arrays.iter().all(|array| array.dtype().is_equiv_to(&arrays[0].dtype()));
    let (list, mut is_masked) = (py.get_type::<PyList>().call0()?, false);
    for array in arrays {
        is_masked |= mask_of(&array)?.is_some();
        if !are_alike && array.dtype().kind() == b'f' {
            // Its floats are about to lose their type, which tells how large they may be.
            let shown = py.import("numpy.ma")?.call_method1("filled", (array.abs()?, 0))?;
            let largest =
                py.import("numpy")?.call_method1("append", (shown, 0))?.call_method0("max")?;
            let precision = arguments::precision(array.dtype().itemsize());
            arguments::whole(largest.extract()?, precision, Fraction::RoundedDown, ITEM)?;
        }
        list.call_method1(
            "append",
            (if are_alike {
                array.into_any()
            } else {
                array.call_method1("astype", ("object",))?
            },),
        )?;
    }
    py.import(if is_masked { "numpy.ma" } else { "numpy" })?.call_method1("stack", (list, axis))
}
