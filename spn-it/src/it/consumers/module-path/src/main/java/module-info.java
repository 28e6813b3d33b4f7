/** A program on the module path. Solvers are bound as services, so it requires none. */
module org.example {
  requires dev.spn.core;
}
