package dev.spn.core.compiler;

import dev.spn.api.net.Expression;
import dev.spn.api.service.CompiledNet;
import java.util.List;

/** Evaluates a list of expressions by one straight-line program, in registers of its own. */
final class ProgramEvaluator implements CompiledNet.Evaluator, CompiledNet.RealEvaluator {
  private final StraightLineProgram program;
  private final int[] results;
  private final double[] registers;

  ProgramEvaluator(List<Expression> expressions) {
    StraightLineProgram.Builder builder = new StraightLineProgram.Builder();
    results = expressions.stream().mapToInt(builder::add).toArray();
    program = builder.build();
    registers = program.newRegisters();
  }

  @Override
  public void evaluate(int[] marking, double time, double[] values) {
    program.run(marking, time, registers);
    copyResults(values);
  }

  @Override
  public void evaluate(double[] marking, double time, double[] values) {
    program.run(marking, time, registers);
    copyResults(values);
  }

  private void copyResults(double[] values) {
    for (int i = 0; i < results.length; i++) {
      values[i] = registers[results[i]];
    }
  }
}
