//! Netlists and boards, from the s-expression reader through to the reports.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pcheck::fuzzing::design(bytes));
