import fc from 'fast-check';

// Property tests are repeatable. ROSMAN_TEST_SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.ROSMAN_TEST_SEED ?? 1972) });
