package dev.spn.solvers.statespace.marking;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers packed markings in the order that they are added. The markings lie in pages, so growing
 * copies none. The index is an open-addressing table of {@code int}s, whose bits above the number
 * hold part of the hash: a probe then seldom reads a marking that does not match.
 *
 * <p>Any number of threads may read it while none writes. One may also add what it has {@linkplain
 * #reserve reserved} room for, while others look for the markings that were there before.
 */
public final class MarkingTable {
  public static final int ABSENT = -1;

  /** Three quarters of the largest index. */
  public static final int MOST_MARKINGS = 3 << 28;

  /** Multiplying by it scatters bits upward. */
  public static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private static final int PAGE_BITS = 13;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
  private static final int FIRST_SLOTS = 32;
  private static final int MOST_SLOTS = 1 << 30;
  private static final int[] NO_SLOTS = new int[0];
  private static final int INDEX_BATCH = 1 << 10;

  private final MarkingLayout layout;
  private final int words;
  private long[][] pages;
  private int size;

  @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the reads.
  private int prefetched;

  /** 0 if free, else a tag and the marking's number plus 1. */
  private int[] slots = new int[FIRST_SLOTS];

  private volatile boolean isIndexed = true;

  public MarkingTable(MarkingLayout layout) {
    this.layout = layout;
    this.words = layout.words;
    this.pages = new long[][] {new long[FIRST_SLOTS * words]};
  }

  public int size() {
    return size;
  }

  public long[] page(int number) {
    return pages[number >>> PAGE_BITS];
  }

  public int offset(int number) {
    return (number & PAGE_MASK) * words;
  }

  public int[] marking(int number) {
    int[] marking = new int[layout.places()];
    layout.unpack(page(number), offset(number), marking);
    return marking;
  }

  /** The bytes that the index is about to grow by, if it is nearly full. */
  public long growthBytes() {
    return size + (1L << 18) < capacity(slots.length) ? 0 : 4L * slots.length;
  }

  public void clear() {
    size = 0;
    if (slots.length > 8 * FIRST_SLOTS) {
      slots = new int[FIRST_SLOTS];
    } else {
      Arrays.fill(slots, 0);
    }
  }

  /** Sets each bit that is set in any marking. */
  public void markUsedBits(long[] used) {
    for (int number = 0; number < size; number++) {
      for (int i = 0; i < words; i++) {
        used[i] |= page(number)[offset(number) + i];
      }
    }
  }

  /** The same markings under the same numbers, in another layout. */
  public MarkingTable repack(MarkingLayout wider) {
    Memory.require(
        8.0 * wider.words * size + 4.0 * slots.length,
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

  /** Frees the index once exploration is over, until a marking is next looked up. */
  public void dropIndex() {
    isIndexed = false;
    slots = NO_SLOTS;
  }

  private synchronized void restoreIndex() {
    if (!isIndexed) {
      Memory.require(16.0 * size, "indexing the markings", AnalysisException.Reason.TOO_LARGE);
      index(size, null);
      isIndexed = true;
    }
  }

  /** A marking's number, or {@link #ABSENT}. */
  public int find(long[] packed, int offset) {
    if (!isIndexed) {
      restoreIndex();
    }
    return find(packed, offset, Integer.MAX_VALUE);
  }

  /** The same among the first markings, which are known. */
  public int find(long[] packed, int offset, int known) {
    return find(hash(packed, offset), 0, packed, offset, known);
  }

  /**
   * Finds many among the first markings, which are known. The first two loops have no branch, so
   * the processor waits for many slots and markings of a large table at once. Only where the first
   * slot holds another marking does it probe.
   */
  public void findAll(long[] packed, long[] hashes, int count, int known, int[] numbers) {
    if (!isIndexed) {
      restoreIndex();
    }
    readHomes(hashes, count, numbers);
    matchHomes(packed, hashes, count, known, numbers);
    for (int i = 0; i < count; i++) {
      if (numbers[i] < ABSENT) {
        numbers[i] = find(hashes[i], 1, packed, i * words, known);
      }
    }
  }

  private void readHomes(long[] hashes, int count, int[] into) {
    int[] index = slots;
    for (int i = 0; i < count; i++) {
      into[i] = index[(int) (hashes[i] >>> 34) & (index.length - 1)];
    }
  }

  /** Turns each slot into its number, or {@link #ABSENT}, or less if it holds another marking. */
  private void matchHomes(long[] packed, long[] hashes, int count, int known, int[] numbers) {
    int mask = slots.length - 1;
    long[][] directory = pages;
    int length = words;
    for (int i = 0; i < count; i++) {
      int slot = numbers[i];
      int held = (slot & mask) - 1;
      int occupied = (~held & (held - known)) >> 31;
      int otherTag = (slot ^ (int) hashes[i]) & ~mask;
      // The slot's number if its tag fits, and else 0, whose marking is in the cache.
      int number = held & occupied & ~((otherTag | -otherTag) >> 31);
      long difference =
          difference(
              directory[number >>> PAGE_BITS],
              (number & PAGE_MASK) * length,
              packed,
              i * length,
              length);
      int differs = (int) ((difference | -difference) >> 63);
      numbers[i] = (number | differs) + (differs & occupied);
    }
  }

  /**
   * A slot that was filled later was free when the known markings were added, so it ends a probe.
   */
  private int find(long hash, int skipped, long[] packed, int offset, int known) {
    int mask = slots.length - 1;
    for (int at = (home(hash) + skipped) & mask; ; at = (at + 1) & mask) {
      int slot = slots[at];
      int number = (slot & mask) - 1;
      if (number < 0 || number >= known) {
        return ABSENT;
      }
      if ((slot & ~mask) == tag(hash) && difference(number, packed, offset) == 0) {
        return number;
      }
    }
  }

  /** Brings the slots of a range of hashes into the cache, many at once, where they are absent. */
  public void prefetch(long[] hashes, int[] numbers, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += slots[home(hashes[i]) & (numbers[i] >> 31)];
    }
    prefetched = sum;
  }

  /** Sees to it that so many more markings can be added without moving anything. */
  public void reserve(int more, Workers workers) {
    long most = (long) size + more;
    if (most > capacity(slots.length) && slots.length < MOST_SLOTS) {
      index(most, workers);
    }
    int lastPage = (int) (most >>> PAGE_BITS);
    pages = lastPage < pages.length ? pages : Arrays.copyOf(pages, 2 * lastPage);
    if (pages[0].length < Math.min(most, PAGE_MASK + 1) * words) {
      pages[0] = Arrays.copyOf(pages[0], (int) Math.min(2 * most, PAGE_MASK + 1) * words);
    }
  }

  /** A marking's number, which is the next one if it is new. */
  public int add(long[] packed, int offset) {
    return add(hash(packed, offset), packed, offset);
  }

  public int add(long hash, long[] packed, int offset) {
    int at = probe(hash, packed, offset);
    if (slots[at] != 0) {
      return (slots[at] & (slots.length - 1)) - 1;
    }
    append(packed, offset);
    slots[at] = tag(hash) | size;
    if (size > capacity(slots.length) && slots.length < MOST_SLOTS) {
      index(size, null);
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

  /** 0 just if the marking with this number is the given one. */
  public long difference(int number, long[] packed, int offset) {
    return difference(page(number), offset(number), packed, offset, words);
  }

  public static long difference(long[] page, int at, long[] packed, int offset, int length) {
    long difference = page[at] ^ packed[offset];
    // With any other test than this, the compiler prepares the loop for a length that it never has.
    for (int i = 1; i != length; i++) {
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
    long[] page = pages[index];
    page[at] = packed[offset];
    for (int i = 1; i != words; i++) {
      page[at + i] = packed[offset + i];
    }
    size++;
  }

  private void makeRoom(int index) {
    if (index == pages.length) {
      pages = Arrays.copyOf(pages, 2 * index);
    }
    pages[index] =
        index == 0
            ? Arrays.copyOf(pages[0], Math.min(2 * pages[0].length, words << PAGE_BITS))
            : new long[words << PAGE_BITS];
  }

  /** A large index is filled further: its probes cost a cache line, however long they are. */
  private static int capacity(int length) {
    return length < 1 << 22 ? length / 2 : length / 4 * 3;
  }

  /** Builds an index with room for so many. Each thread fills a range of it. */
  private void index(long markings, @Nullable Workers workers) {
    int length = Math.max(FIRST_SLOTS, slots.length);
    while (markings > capacity(length) && length < MOST_SLOTS) {
      length *= length < 1 << 20 ? 4 : 2;
    }
    // The old index is garbage before the new one is made.
    slots = NO_SLOTS;
    slots = new int[length];
    int parts = workers == null || size < 1 << 16 ? 1 : workers.count();
    int[][] spilt = new int[parts][];
    if (workers == null) {
      spilt[0] = indexRange(0, 1);
    } else {
      workers.run(parts, part -> spilt[part] = indexRange(part, parts));
    }
    for (int[] numbers : spilt) {
      for (int number : numbers) {
        long hash = hash(page(number), offset(number));
        slots[probe(hash, page(number), offset(number))] = tag(hash) | (number + 1);
      }
    }
  }

  /** Returns the markings that found no free slot before the end of the range. */
  private int[] indexRange(int part, int parts) {
    int from = (int) ((long) slots.length * part / parts);
    int to = (int) ((long) slots.length * (part + 1) / parts);
    int[] spilt = new int[0];
    int[] homes = new int[Math.min(size, INDEX_BATCH) + 1];
    int[] entries = new int[homes.length];
    for (int first = 0; first < size; first += INDEX_BATCH) {
      int count = listEntries(first, Math.min(size, first + INDEX_BATCH), from, to, homes, entries);
      for (int i = 0; i < count; i++) {
        int at = homes[i];
        while (at < to && slots[at] != 0) {
          at++;
        }
        if (at < to) {
          slots[at] = entries[i];
        } else {
          spilt = Arrays.copyOf(spilt, spilt.length + 1);
          spilt[spilt.length - 1] = (entries[i] & (slots.length - 1)) - 1;
        }
      }
    }
    return spilt;
  }

  /** Lists those whose homes are in a range, and brings the homes into the cache. */
  private int listEntries(int first, int end, int from, int to, int[] homes, int[] entries) {
    int count = 0;
    for (int number = first; number < end; number++) {
      long hash = hash(page(number), offset(number));
      homes[count] = home(hash);
      entries[count] = tag(hash) | (number + 1);
      count += (~(home(hash) - from) & (home(hash) - to)) >>> 31;
    }
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += slots[homes[i]];
    }
    prefetched = sum;
    return count;
  }

  private long hash(long[] packed, int offset) {
    return hash(packed, offset, words);
  }

  public static long hash(long[] packed, int offset, int words) {
    long hash = mix(packed[offset]);
    for (int i = 1; i != words; i++) {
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
