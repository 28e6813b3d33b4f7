package dev.spn.solvers.statespace.marking;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Workers;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hash table that numbers packed markings in the order in which they are added. The markings are
 * stored in pages, so growth copies none. The index is an open-addressing table of {@code int}s
 * with linear probing. The bits of a slot above the marking's number hold a tag, which is part of
 * the hash, so a probe seldom reads a marking that does not match.
 *
 * <p>Any number of threads may read it while none writes. One thread may also add markings for
 * which it has {@linkplain #reserve reserved} room, while others look only among those that were
 * there before.
 */
public final class MarkingTable {

  /** The number of a marking that is not in the table. */
  public static final int ABSENT = -1;

  /** The most markings that a table holds: three quarters of the slots of the largest index. */
  public static final int MAX_MARKINGS = 3 << 28;

  /** The multiplier of Fibonacci hashing, 2^64 divided by the golden ratio. */
  public static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private static final int PAGE_BITS = 13;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
  private static final int FIRST_SLOTS = 32;
  private static final int MAX_SLOTS = 1 << 30;
  private static final int[] NO_SLOTS = new int[0];
  private static final int INDEX_BATCH = 1 << 10;

  private final MarkingLayout layout;
  private final int words;
  private long[][] pages;
  private int size;

  @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the reads.
  private int prefetched;

  /** Each slot is 0 if free, or else a tag and the marking's number plus 1. */
  private int[] slots = new int[FIRST_SLOTS];

  private volatile boolean isIndexed = true;

  /** An empty table. */
  public MarkingTable(MarkingLayout layout) {
    this.layout = layout;
    this.words = layout.words();
    this.pages = new long[][] {new long[FIRST_SLOTS * words]};
  }

  /** The number of markings. */
  public int size() {
    return size;
  }

  /** The array that holds a packed marking, at its {@link #offset}. It must not be changed. */
  public long[] page(int number) {
    return pages[number >>> PAGE_BITS];
  }

  /** Where a marking starts in its {@link #page}. */
  public int offset(int number) {
    return (number & PAGE_MASK) * words;
  }

  /** A new array with a marking's tokens by place. */
  public int[] marking(int number) {
    int[] marking = new int[layout.places()];
    unpack(number, marking);
    return marking;
  }

  /** Writes a marking's tokens by place into an array. */
  public void unpack(int number, int[] marking) {
    layout.unpack(page(number), offset(number), marking);
  }

  /** The bytes that the index is about to grow by, if it is nearly full. */
  public long growthBytes() {
    return size + (1L << 18) < capacity(slots.length) ? 0 : 4L * slots.length;
  }

  /** Removes all markings. */
  public void clear() {
    size = 0;
    if (slots.length > 8 * FIRST_SLOTS) {
      slots = new int[FIRST_SLOTS];
    } else {
      Arrays.fill(slots, 0);
    }
  }

  /** Forms the bitwise or of all markings with the given words, in place. */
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
        8.0 * wider.words() * size + 4.0 * slots.length,
        "widening the markings",
        AnalysisException.Reason.TOO_LARGE);
    MarkingTable table = new MarkingTable(wider);
    table.slots = new int[slots.length];
    int[] marking = new int[layout.places()];
    long[] packed = new long[wider.words()];
    for (int number = 0; number < size; number++) {
      layout.unpack(page(number), offset(number), marking);
      wider.pack(marking, packed, 0);
      table.add(packed, 0);
    }
    return table;
  }

  /** Frees the index to make room for a solution. The next look-up rebuilds it. */
  public void dropIndex() {
    isIndexed = false;
    slots = NO_SLOTS;
  }

  private synchronized void restoreIndex() {
    if (!isIndexed) {
      Memory.require(16.0 * size, "indexing the markings", AnalysisException.Reason.TOO_LARGE);
      rebuildIndex(size, null);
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

  /** A marking's number if that is below {@code known}, or else {@link #ABSENT}. */
  public int find(long[] packed, int offset, int known) {
    return find(hash(packed, offset), 0, packed, offset, known);
  }

  /**
   * Looks up a batch of markings among the first {@code known}, and writes their numbers or {@link
   * #ABSENT}. Each marking's home slot is tried first, in two loops without branches, so that the
   * cache misses of a large table overlap. Only collisions are then probed one by one.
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

  /**
   * Replaces the content of each home slot by the marking's number if it matches, by {@link
   * #ABSENT} if the slot is free, and by a value below that if the slot holds another marking.
   */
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
   * Probes from {@code skipped} slots past the home slot. A slot with a number of {@code known} or
   * more was free when the known markings were added, so it ends the probe as a free one does.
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

  /**
   * Loads into the processor's cache the home slots of a range of hashes, skipping those whose
   * number is known already.
   */
  public void prefetch(long[] hashes, int[] numbers, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += slots[home(hashes[i]) & (numbers[i] >> 31)];
    }
    prefetched = sum;
  }

  /** Makes room for this many more markings, so that adding them moves nothing that readers use. */
  public void reserve(int more, Workers workers) {
    long needed = (long) size + more;
    if (needed > capacity(slots.length) && slots.length < MAX_SLOTS) {
      rebuildIndex(needed, workers);
    }
    int lastPage = (int) (needed >>> PAGE_BITS);
    pages = lastPage < pages.length ? pages : Arrays.copyOf(pages, 2 * lastPage);
    if (pages[0].length < Math.min(needed, PAGE_MASK + 1) * words) {
      pages[0] = Arrays.copyOf(pages[0], (int) Math.min(2 * needed, PAGE_MASK + 1) * words);
    }
  }

  /** Adds a marking unless it is present, and returns its number. */
  public int add(long[] packed, int offset) {
    return add(hash(packed, offset), packed, offset);
  }

  /** As {@link #add(long[], int)}, for a marking whose {@link #hash} is known. */
  public int add(long hash, long[] packed, int offset) {
    int at = probe(hash, packed, offset);
    if (slots[at] != 0) {
      return (slots[at] & (slots.length - 1)) - 1;
    }
    append(packed, offset);
    slots[at] = tag(hash) | size;
    if (size > capacity(slots.length) && slots.length < MAX_SLOTS) {
      rebuildIndex(size, null);
    }
    return size - 1;
  }

  /** The slot that holds a marking, or the free one where it belongs. */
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

  /** Compares a stored marking with another, without a branch: 0 exactly if they are equal. */
  public long difference(int number, long[] packed, int offset) {
    return difference(page(number), offset(number), packed, offset, words);
  }

  /** Compares two packed markings of {@code length} words: 0 exactly if they are equal. */
  public static long difference(long[] page, int at, long[] packed, int offset, int length) {
    long difference = page[at] ^ packed[offset];
    // With < in place of !=, the JIT compiler unrolls for long loops, and this one is very short.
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

  /**
   * How many markings an index of this length may hold. A large one is filled further, since a
   * probe there costs one cache miss however many neighbouring slots it reads.
   */
  private static int capacity(int length) {
    return length < 1 << 22 ? length / 2 : length / 4 * 3;
  }

  /** Rebuilds the index with room for this many markings. Each thread fills a range of slots. */
  private void rebuildIndex(long markings, @Nullable Workers workers) {
    int length = Math.max(FIRST_SLOTS, slots.length);
    while (markings > capacity(length) && length < MAX_SLOTS) {
      length *= length < 1 << 20 ? 4 : 2;
    }
    // The old index is garbage before the new one is made.
    slots = NO_SLOTS;
    slots = new int[length];
    int parts = workers == null || size < 1 << 16 ? 1 : workers.count();
    int[][] spilled = new int[parts][];
    if (workers == null) {
      spilled[0] = indexRange(0, 1);
    } else {
      workers.run(parts, part -> spilled[part] = indexRange(part, parts));
    }
    for (int[] numbers : spilled) {
      for (int number : numbers) {
        long hash = hash(page(number), offset(number));
        slots[probe(hash, page(number), offset(number))] = tag(hash) | (number + 1);
      }
    }
  }

  /**
   * Indexes the markings whose home slots lie in one part of the index, and returns those that
   * found no free slot before the end of that part.
   */
  private int[] indexRange(int part, int parts) {
    int from = (int) ((long) slots.length * part / parts);
    int to = (int) ((long) slots.length * (part + 1) / parts);
    int[] spilled = new int[0];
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
          spilled = Arrays.copyOf(spilled, spilled.length + 1);
          spilled[spilled.length - 1] = (entries[i] & (slots.length - 1)) - 1;
        }
      }
    }
    return spilled;
  }

  /**
   * Lists the home slots and slot contents of the markings from {@code first} to {@code end} whose
   * homes lie in a range, prefetches those slots, and returns their count.
   */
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

  /** The hash of a packed marking, as {@link #findAll} and {@link #prefetch} take it. */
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
