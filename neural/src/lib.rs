//! Neural amp models.
#![no_std]
