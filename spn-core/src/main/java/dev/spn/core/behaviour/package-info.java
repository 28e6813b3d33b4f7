/**
 * Warnings about what a net does, where the answer is right but seldom what was meant. They rest on
 * a bounded search of the markings, so they are the same whichever solver gave the answer.
 */
@NullMarked
package dev.spn.core.behaviour;

import org.jspecify.annotations.NullMarked;
