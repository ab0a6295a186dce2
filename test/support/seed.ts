import fc from 'fast-check';

// SIDEWALL_SEED=n tries other random cases.
fc.configureGlobal({ seed: Number(process.env.SIDEWALL_SEED ?? 1) });
