#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| teamcheck_fuzz::reward(teamcheck::testing::fuzz::scores(bytes)));
