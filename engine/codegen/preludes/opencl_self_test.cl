// Runs core/portable/self_test.inc on a device.
__kernel void selfTest(int count, __global const real* inputs, __global real* outputs) {
    const int i = (int)get_global_id(0);
    if (i >= count) return;
    real out[W_TRIALS];
    runTrials(inputs[2 * i], inputs[2 * i + 1], out);
    for (int trial = 0; trial < W_TRIALS; ++trial) outputs[W_TRIALS * i + trial] = out[trial];
}
