//! Values as people write them.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| pcheck::fuzzing::value(text));
