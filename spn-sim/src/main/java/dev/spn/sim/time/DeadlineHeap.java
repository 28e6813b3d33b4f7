package dev.spn.sim.time;

import java.util.Arrays;

/**
 * The deadlines of an {@link EventQueue} in an indexed binary heap. Adding or removing any one
 * costs O(log n).
 */
final class DeadlineHeap {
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

  void clear() {
    for (; size > 0; size--) {
      positions[slots[size]] = ABSENT;
    }
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** The slot of the first deadline, unless it is empty. */
  int first() {
    return slots[1];
  }

  /** The first deadline; infinite if there is none. */
  double firstValue() {
    return size == 0 ? Double.POSITIVE_INFINITY : valueAt(1);
  }

  /** A slot's deadline; infinite if it has none. */
  double value(int slot) {
    return contains(slot) ? valueAt(positions[slot]) : Double.POSITIVE_INFINITY;
  }

  /** The low-order part of the deadline of a slot that has one. */
  double low(int slot) {
    return lows[slot];
  }

  private boolean contains(int slot) {
    return slot < positions.length && positions[slot] != ABSENT;
  }

  /** Gives a slot that has no deadline a finite one, whose sign is not negative. */
  void add(int slot, double value, double low) {
    if (slot >= positions.length || size + 2 == slots.length) {
      grow(slot);
    }
    lows[slot] = low;
    siftUp(++size, slot, Double.doubleToRawLongBits(value));
  }

  /** Removes a slot's deadline, if it has one. */
  void remove(int slot) {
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
