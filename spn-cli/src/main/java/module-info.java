/** The {@code spn} command. It finds solvers and formats at run time. */
module dev.spn.cli {
  requires dev.spn.core;
  requires com.fasterxml.jackson.core;
  requires info.picocli;
}
