package dev.spn.sim.time;

import java.util.Arrays;

/** Deadlines by slot, in a binary heap. Adding or removing any one costs O(log n). */
public final class EventQueue {
  private static final int ABSENT = -1;

  /** The heap starts at 1. Deadlines lie in it, so that sifting reads nothing else. */
  private int[] slots = new int[16];

  private double[] values = new double[16];
  private double[] rests = new double[16];
  private int[] positions = new int[0];
  private int size;

  /** Removes every deadline. */
  public void clear() {
    for (; size > 0; size--) {
      positions[slots[size]] = ABSENT;
    }
  }

  /** Whether it holds no deadline. */
  public boolean isEmpty() {
    return size == 0;
  }

  /** Whether a slot has a deadline. */
  public boolean contains(int slot) {
    return slot < positions.length && positions[slot] != ABSENT;
  }

  /** The time from a moment to the first deadline; infinite if there is none. */
  public double untilFirst(Moment now) {
    return size == 0 ? Double.POSITIVE_INFINITY : now.until(values[1], rests[1]);
  }

  /** The time from a moment to a slot's deadline; infinite if it has none. */
  public double until(int slot, Moment now) {
    return contains(slot)
        ? now.until(values[positions[slot]], rests[positions[slot]])
        : Double.POSITIVE_INFINITY;
  }

  /** Moves a moment to the first deadline. */
  public void jumpToFirst(Moment now) {
    now.set(values[1], rests[1]);
  }

  /** Removes the first deadline, and gives its slot. */
  public int poll() {
    int slot = slots[1];
    remove(slot);
    return slot;
  }

  /** Sets a slot's deadline. An infinite one is the same as none. */
  public void put(int slot, Moment deadline) {
    remove(slot);
    if (deadline.value() == Double.POSITIVE_INFINITY) {
      return;
    }
    if (slot >= positions.length || size + 1 == slots.length) {
      grow(slot);
    }
    settle(++size, slot, deadline.value(), deadline.rest());
  }

  /** Removes a slot's deadline, if it has one. */
  public void remove(int slot) {
    if (!contains(slot)) {
      return;
    }
    int hole = positions[slot];
    positions[slot] = ABSENT;
    int last = size--;
    if (hole == last) {
      return;
    }
    // The hole sinks to a leaf, and the last entry rises from there, which is seldom far.
    for (int child = 2 * hole; child <= size; child = 2 * hole) {
      if (child < size) {
        child += isBefore(values[child + 1], rests[child + 1], child) ? 1 : 0;
      }
      place(hole, slots[child], values[child], rests[child]);
      hole = child;
    }
    settle(hole, slots[last], values[last], rests[last]);
  }

  private void settle(int from, int slot, double value, double rest) {
    int hole = from;
    for (; hole > 1 && isBefore(value, rest, hole / 2); hole /= 2) {
      place(hole, slots[hole / 2], values[hole / 2], rests[hole / 2]);
    }
    place(hole, slot, value, rest);
  }

  private boolean isBefore(double value, double rest, int position) {
    return (value - values[position]) + (rest - rests[position]) < 0;
  }

  private void place(int position, int slot, double value, double rest) {
    slots[position] = slot;
    values[position] = value;
    rests[position] = rest;
    positions[slot] = position;
  }

  private void grow(int slot) {
    if (slot >= positions.length) {
      int known = positions.length;
      positions = Arrays.copyOf(positions, 2 * slot + 16);
      Arrays.fill(positions, known, positions.length, ABSENT);
    }
    if (size + 1 == slots.length) {
      slots = Arrays.copyOf(slots, 2 * slots.length);
      values = Arrays.copyOf(values, slots.length);
      rests = Arrays.copyOf(rests, slots.length);
    }
  }
}
