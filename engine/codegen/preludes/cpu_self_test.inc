// Runs core/portable/self_test.inc as the system's compiler builds it.
extern "C" void selfTest(int count, const real* inputs, real* outputs) {
    for (int i = 0; i < count; ++i) runTrials(inputs[2 * i], inputs[2 * i + 1], outputs + W_TRIALS * i);
}
