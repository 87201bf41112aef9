//! The formulas of rule packs.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| pcheck::fuzzing::formula(text));
