//! Inputs on which fuzzing found a fault.
