package dev.spn.sim.time;

import java.util.Arrays;

/**
 * The future event list: deadlines in an indexed binary heap. Each belongs to a <em>slot</em>, a
 * small number that the caller chooses. Adding or removing any one costs O(log n).
 */
public final class EventQueue {
  private static final int ABSENT = -1;

  /**
   * The heap, from index 1. Its keys are the bits of the deadlines, which sort as the values do.
   */
  private int[] slots = new int[16];

  private long[] keys = new long[16];

  /** The low-order part of each slot's deadline. It matters only between equal keys. */
  private double[] lows = new double[0];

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

  /** The time from now to the first deadline; infinite if there is none. */
  public double untilFirst(DoubleDoubleTime now) {
    return size == 0 ? Double.POSITIVE_INFINITY : now.until(valueAt(1), lows[slots[1]]);
  }

  /** Whether the first deadline has come. */
  public boolean isDue(DoubleDoubleTime now) {
    return size > 0
        && keys[1] - Double.doubleToRawLongBits(now.value()) <= 1
        && untilFirst(now) <= 0;
  }

  /** The time from now to a slot's deadline; infinite if it has none. */
  public double until(int slot, DoubleDoubleTime now) {
    return contains(slot)
        ? now.until(valueAt(positions[slot]), lows[slot])
        : Double.POSITIVE_INFINITY;
  }

  /** Copies a slot's deadline, which is infinite if it has none. */
  public void read(int slot, DoubleDoubleTime into) {
    into.set(
        contains(slot) ? valueAt(positions[slot]) : Double.POSITIVE_INFINITY,
        contains(slot) ? lows[slot] : 0);
  }

  /** Sets a time to the first deadline. */
  public void jumpToFirst(DoubleDoubleTime now) {
    now.set(valueAt(1), lows[slots[1]]);
  }

  /** The slot of the first deadline. */
  public int first() {
    return slots[1];
  }

  /** Sets a slot's deadline, which is not negative. An infinite one is the same as none. */
  public void put(int slot, DoubleDoubleTime deadline) {
    remove(slot);
    if (deadline.value() == Double.POSITIVE_INFINITY) {
      return;
    }
    if (slot >= positions.length || size + 2 == slots.length) {
      grow(slot);
    }
    lows[slot] = deadline.low();
    siftUp(++size, slot, Double.doubleToRawLongBits(deadline.value() + 0.0));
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
    int lastSlot = slots[last];
    long lastKey = keys[last];
    keys[last] = Long.MAX_VALUE;
    // The hole sinks to a leaf, and the last entry rises from there, which is seldom far.
    for (int child = 2 * hole; child < last; child = 2 * hole) {
      long lead = keys[child + 1] - keys[child];
      if (lead == 0) {
        lead = Double.compare(lows[slots[child + 1]], lows[slots[child]]);
      }
      child += (int) (lead >>> 63);
      place(hole, slots[child], keys[child]);
      hole = child;
    }
    siftUp(hole, lastSlot, lastKey);
  }

  private void siftUp(int from, int slot, long key) {
    int hole = from;
    for (; hole > 1 && isBefore(slot, key, hole >> 1); hole >>= 1) {
      place(hole, slots[hole >> 1], keys[hole >> 1]);
    }
    place(hole, slot, key);
  }

  private boolean isBefore(int slot, long key, int position) {
    return key < keys[position] || (key == keys[position] && lows[slot] < lows[slots[position]]);
  }

  private double valueAt(int position) {
    return Double.longBitsToDouble(keys[position]);
  }

  private void place(int position, int slot, long key) {
    slots[position] = slot;
    keys[position] = key;
    positions[slot] = position;
  }

  private void grow(int slot) {
    if (slot >= positions.length) {
      int known = positions.length;
      positions = Arrays.copyOf(positions, 2 * slot + 16);
      lows = Arrays.copyOf(lows, positions.length);
      Arrays.fill(positions, known, positions.length, ABSENT);
    }
    if (size + 2 == slots.length) {
      slots = Arrays.copyOf(slots, 2 * slots.length);
      keys = Arrays.copyOf(keys, slots.length);
    }
  }
}
