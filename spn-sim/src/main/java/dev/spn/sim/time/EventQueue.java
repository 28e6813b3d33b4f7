package dev.spn.sim.time;

import java.util.Arrays;

/**
 * The future event list. Each deadline belongs to a <em>slot</em>, a small number that the caller
 * chooses. A few deadlines are kept in a sorted list, where removing one costs O(1). Once there are
 * more, they move to a {@link DeadlineHeap} until the queue is cleared.
 */
public final class EventQueue {
  /** Adding to a longer list takes more time than the heap does for adding and removing. */
  private static final int MAX_LISTED = 24;

  /** Closes the list to a ring. Its deadline is infinite, so every other lies before it. */
  private final Entry end = new Entry(-1);

  /** While the heap is in use, this is the only entry of the list: a copy of the heap's first. */
  private final Entry firstOfHeap = new Entry(-1);

  private final DeadlineHeap heap = new DeadlineHeap();
  private Entry[] entries = new Entry[0];
  private int listed;
  private boolean usesHeap;

  /** A slot's deadline, which is infinite unless it is in the list. */
  private static final class Entry {
    int slot;
    double value = Double.POSITIVE_INFINITY;
    double low;
    Entry earlier = this;
    Entry later = this;

    Entry(int slot) {
      this.slot = slot;
    }
  }

  /** Removes every deadline. */
  public void clear() {
    while (listed > 0) {
      unlink(end.later);
    }
    heap.clear();
    usesHeap = false;
    end.later = end;
  }

  /** Whether it holds no deadline. */
  public boolean isEmpty() {
    return end.later.value == Double.POSITIVE_INFINITY;
  }

  /** Whether a slot has a deadline. */
  public boolean contains(int slot) {
    return value(slot) < Double.POSITIVE_INFINITY;
  }

  /** The time from now to the first deadline; infinite if there is none. */
  public double untilFirst(DoubleDoubleTime now) {
    return now.until(end.later.value, end.later.low);
  }

  /** Whether the first deadline has come. */
  public boolean isDue(DoubleDoubleTime now) {
    // Most deadlines are more than one ulp away, which the bits show at once.
    return Double.doubleToRawLongBits(end.later.value) - Double.doubleToRawLongBits(now.value())
            <= 1
        && untilFirst(now) <= 0;
  }

  /** The time from now to a slot's deadline; infinite if it has none. */
  public double until(int slot, DoubleDoubleTime now) {
    return contains(slot) ? now.until(value(slot), low(slot)) : Double.POSITIVE_INFINITY;
  }

  /** Copies a slot's deadline, which is infinite if it has none. */
  public void read(int slot, DoubleDoubleTime into) {
    into.set(value(slot), contains(slot) ? low(slot) : 0);
  }

  /** Sets a time to the first deadline. */
  public void jumpToFirst(DoubleDoubleTime now) {
    now.set(end.later.value, end.later.low);
  }

  /** The slot of the first deadline. */
  public int first() {
    return end.later.slot;
  }

  /** Removes the first deadline, which must exist, and returns its slot. */
  public int removeFirst() {
    Entry first = end.later;
    int slot = first.slot;
    if (usesHeap) {
      remove(slot);
    } else {
      unlink(first);
    }
    return slot;
  }

  /** Sets a slot's deadline, which is not negative. An infinite one is the same as none. */
  public void put(int slot, DoubleDoubleTime deadline) {
    remove(slot);
    add(slot, deadline);
  }

  /** Removes a slot's deadline, if it has one. */
  public void remove(int slot) {
    if (usesHeap) {
      heap.remove(slot);
      copyFirstOfHeap();
    } else if (contains(slot)) {
      unlink(entries[slot]);
    }
  }

  /** Like {@link #put}, for a slot that has no deadline. */
  public void add(int slot, DoubleDoubleTime deadline) {
    // Adding 0 turns -0, which would not compare by its bits, into 0.
    double value = deadline.value() + 0.0;
    double low = deadline.low();
    if (value == Double.POSITIVE_INFINITY) {
      return;
    }
    if (listed == MAX_LISTED) {
      moveToHeap();
    }
    if (usesHeap) {
      heap.add(slot, value, low);
      copyFirstOfHeap();
    } else {
      link(entry(slot), value, low);
    }
  }

  private void link(Entry entry, double value, double low) {
    Entry later = end.later;
    while (later.value < value) {
      later = later.later;
    }
    while (later.value == value && later.low <= low) {
      later = later.later;
    }
    entry.value = value;
    entry.low = low;
    entry.later = later;
    entry.earlier = later.earlier;
    later.earlier.later = entry;
    later.earlier = entry;
    listed++;
  }

  private void unlink(Entry entry) {
    entry.earlier.later = entry.later;
    entry.later.earlier = entry.earlier;
    entry.value = Double.POSITIVE_INFINITY;
    listed--;
  }

  private void moveToHeap() {
    while (listed > 0) {
      heap.add(end.later.slot, end.later.value, end.later.low);
      unlink(end.later);
    }
    usesHeap = true;
    end.later = firstOfHeap;
  }

  private void copyFirstOfHeap() {
    firstOfHeap.value = heap.firstValue();
    firstOfHeap.slot = heap.first();
    firstOfHeap.low = heap.isEmpty() ? 0 : heap.low(firstOfHeap.slot);
  }

  private double value(int slot) {
    if (usesHeap) {
      return heap.value(slot);
    }
    return slot < entries.length && entries[slot] != null
        ? entries[slot].value
        : Double.POSITIVE_INFINITY;
  }

  private double low(int slot) {
    return usesHeap ? heap.low(slot) : entries[slot].low;
  }

  private Entry entry(int slot) {
    if (slot >= entries.length) {
      entries = Arrays.copyOf(entries, 2 * slot + 16);
    }
    if (entries[slot] == null) {
      entries[slot] = new Entry(slot);
    }
    return entries[slot];
  }
}
