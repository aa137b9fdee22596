//! A naive reference for binary fields.
