package dev.spn.api.result;

import dev.spn.api.estimate.Estimate;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How one measure, or one point of a curve, changes with one parameter.
 *
 * @param measure the measure's name
 * @param time the time of the point, if the measure is a curve
 * @param value the measure's value
 * @param parameter the parameter's name
 * @param derivative the derivative; parameters that are defined by this one follow it
 * @param elasticity the relative change of the measure over that of the parameter; none if the
 *     measure is 0
 */
public record Sensitivity(
    String measure,
    OptionalDouble time,
    Estimate value,
    String parameter,
    Estimate derivative,
    Optional<Estimate> elasticity) {}
