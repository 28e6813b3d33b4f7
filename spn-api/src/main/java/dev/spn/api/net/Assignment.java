package dev.spn.api.net;

/**
 * What a firing does to a continuous variable.
 *
 * @param variable the one that is set
 * @param value its new value, which is read before the firing
 */
public record Assignment(Variable variable, Expression value) {
  @Override
  public String toString() {
    return variable + " = " + value;
  }
}
