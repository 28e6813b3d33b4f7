package dev.spn.sim.rareevent.importancesampling;

/**
 * The parameters of {@link BalancedFailureBiasing}.
 *
 * @param share the failures' share of the total rate of failure and repair, where a repair is
 *     enabled
 * @param firstRate their minimum rate where no repair is enabled and nothing has failed yet
 * @param laterRate their minimum rate where no repair is enabled and something has failed
 * @param maxSteps the steps after which a path is left unbiased, so that it returns
 */
record FailureBias(double share, double firstRate, double laterRate, int maxSteps) {}
