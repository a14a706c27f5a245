#![no_main]

use teamcheck::testing::fuzz::SCORES;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| teamcheck_fuzz::reward(SCORES.try_input(bytes)));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    SCORES.mutate(data, size, max_size, seed)
});
