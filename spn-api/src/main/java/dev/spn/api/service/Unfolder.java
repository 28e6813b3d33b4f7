package dev.spn.api.service;

import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;

/** Makes models of coloured nets. */
@Service("dev.spn:spn-cpn")
@FunctionalInterface
public interface Unfolder {
  /** The model, whose net has a place for each colour and a transition for each binding. */
  Model model(ColouredNet net);
}
