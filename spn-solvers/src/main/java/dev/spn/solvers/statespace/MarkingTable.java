package dev.spn.solvers.statespace;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.chain.Memory;
import java.util.Arrays;

/**
 * Numbers packed markings in the order that they are added. The markings lie in pages, so growing
 * copies none. The index is an open-addressing table of {@code int}s, whose bits above the number
 * hold part of the hash: a probe then seldom reads a marking that does not match.
 *
 * <p>Any number of threads may read it while none writes.
 */
final class MarkingTable {
  static final int ABSENT = -1;

  /** Three quarters of the largest index. */
  static final int MOST_MARKINGS = 3 << 28;

  private static final int PAGE_BITS = 13;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
  private static final int FIRST_SLOTS = 32;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final MarkingLayout layout;
  private final int words;
  private long[][] pages;
  private int size;

  @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the reads.
  private int prefetched;

  /** 0 if free, else a tag and the marking's number plus 1. */
  private int[] slots = new int[FIRST_SLOTS];

  MarkingTable(MarkingLayout layout) {
    this.layout = layout;
    this.words = layout.words;
    this.pages = new long[][] {new long[FIRST_SLOTS * words]};
  }

  int size() {
    return size;
  }

  long[] page(int number) {
    return pages[number >>> PAGE_BITS];
  }

  int offset(int number) {
    return (number & PAGE_MASK) * words;
  }

  int[] marking(int number) {
    int[] marking = new int[layout.places()];
    layout.unpack(page(number), offset(number), marking);
    return marking;
  }

  /** The bytes that the next growth of the index will allocate. */
  long growthBytes() {
    return 8L * slots.length;
  }

  void clear() {
    size = 0;
    if (slots.length > 8 * FIRST_SLOTS) {
      slots = new int[FIRST_SLOTS];
    } else {
      Arrays.fill(slots, 0);
    }
  }

  /** The same markings under the same numbers, in another layout. */
  MarkingTable repack(MarkingLayout wider) {
    Memory.require(
        8.0 * wider.words * size + growthBytes(),
        "widening the markings",
        AnalysisException.Reason.TOO_LARGE);
    MarkingTable table = new MarkingTable(wider);
    table.slots = new int[slots.length];
    int[] marking = new int[layout.places()];
    long[] packed = new long[wider.words];
    for (int number = 0; number < size; number++) {
      layout.unpack(page(number), offset(number), marking);
      wider.pack(marking, packed, 0);
      table.add(packed, 0);
    }
    return table;
  }

  /** A marking's number, or {@link #ABSENT}. */
  int find(long[] packed, int offset) {
    return find(hash(packed, offset), packed, offset);
  }

  private int find(long hash, long[] packed, int offset) {
    return (slots[probe(hash, packed, offset)] & (slots.length - 1)) - 1;
  }

  /**
   * Finds many. The first two loops have no branch, so the processor waits for many slots and
   * markings of a large table at once. Only where the first slot holds another marking does it
   * probe.
   */
  void findAll(long[] packed, long[] hashes, int count, int[] numbers) {
    int mask = slots.length - 1;
    for (int i = 0; i < count; i++) {
      numbers[i] = slots[home(hashes[i])];
    }
    for (int i = 0; i < count; i++) {
      int slot = numbers[i];
      int otherTag = (slot & ~mask) ^ tag(hashes[i]);
      // The slot's number if its tag fits, and else 0, whose marking is in the cache.
      int number = Math.max(0, (slot & mask) - 1) & ~((otherTag | -otherTag) >> 31);
      long difference = difference(number, packed, i * words);
      int differs = (int) ((difference | -difference) >> 63);
      int occupied = (slot | -slot) >> 31;
      numbers[i] = (number | differs) + (differs & occupied);
    }
    for (int i = 0; i < count; i++) {
      if (numbers[i] < ABSENT) {
        numbers[i] = find(hashes[i], packed, i * words);
      }
    }
  }

  /** Brings the slots of these hashes into the writer's cache, many at once. */
  void prefetch(long[] hashes, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += slots[home(hashes[i])];
    }
    prefetched = sum;
  }

  /** A marking's number, which is the next one if it is new. */
  int add(long[] packed, int offset) {
    long hash = hash(packed, offset);
    int at = probe(hash, packed, offset);
    if (slots[at] != 0) {
      return (slots[at] & (slots.length - 1)) - 1;
    }
    append(packed, offset);
    slots[at] = tag(hash) | size;
    if (size > slots.length / 2 && slots.length < 1 << 30) {
      grow();
    }
    return size - 1;
  }

  private int probe(long hash, long[] packed, int offset) {
    int mask = slots.length - 1;
    int tag = tag(hash);
    for (int at = home(hash); ; at = (at + 1) & mask) {
      int slot = slots[at];
      if (slot == 0
          || ((slot & ~mask) == tag && difference((slot & mask) - 1, packed, offset) == 0)) {
        return at;
      }
    }
  }

  private long difference(int number, long[] packed, int offset) {
    long[] page = page(number);
    int at = offset(number);
    long difference = page[at] ^ packed[offset];
    for (int i = 1; i < words; i++) {
      difference |= page[at + i] ^ packed[offset + i];
    }
    return difference;
  }

  private void append(long[] packed, int offset) {
    int index = size >>> PAGE_BITS;
    int at = offset(size);
    if (index == pages.length || pages[index] == null || at == pages[index].length) {
      makeRoom(index);
    }
    for (int i = 0; i < words; i++) {
      pages[index][at + i] = packed[offset + i];
    }
    size++;
  }

  private void makeRoom(int index) {
    if (index == pages.length) {
      pages = Arrays.copyOf(pages, 2 * index);
    }
    pages[index] =
        index == 0 ? Arrays.copyOf(pages[0], 2 * pages[0].length) : new long[words << PAGE_BITS];
  }

  private void grow() {
    slots = new int[slots.length * (slots.length < 1 << 20 ? 4 : 2)];
    int mask = slots.length - 1;
    for (int number = 0; number < size; number++) {
      long hash = hash(page(number), offset(number));
      int at = home(hash);
      while (slots[at] != 0) {
        at = (at + 1) & mask;
      }
      slots[at] = tag(hash) | (number + 1);
    }
  }

  long hash(long[] packed, int offset) {
    long hash = mix(packed[offset]);
    for (int i = 1; i < words; i++) {
      hash = mix(hash + packed[offset + i]);
    }
    return hash;
  }

  private static long mix(long bits) {
    long product = bits * GOLDEN_RATIO;
    return (product ^ (product >>> 32)) * GOLDEN_RATIO;
  }

  private int home(long hash) {
    return (int) (hash >>> 34) & (slots.length - 1);
  }

  private int tag(long hash) {
    return (int) hash & -slots.length;
  }
}
