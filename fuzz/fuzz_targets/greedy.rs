#![no_main]

use teamcheck::testing::fuzz::GREEDY;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| teamcheck_fuzz::reward(GREEDY.try_input(bytes)));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    GREEDY.mutate(data, size, max_size, seed)
});
