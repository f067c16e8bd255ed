package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import java.util.function.IntFunction;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The words in which the loops are written, and the only code that works on vectors. The build
 * expands each call in the text, as it does those of {@link OneLane} for the plain forms. Offsets
 * and lengths count elements.
 */
@SuppressWarnings({"cast", "ComplexBooleanConstant", "NarrowCalculation"})
final class Lanes {
  /** The bytes of a stored value of the data, or 0 where every value is 1. */
  static final int STORED = 4;

  static final int SIZE = Float.BYTES;
  private static final int WIDEST_BITS = 512;
  static final int COUNT = Platform.lanes(Math.max(SIZE, STORED), WIDEST_BITS);

  /**
   * Every vector is cast to its exact class. C2 would otherwise take that class from the JDK's
   * profile, which may be missing or spoilt by other widths, and then allocate.
   */
  private static final class Shape {
    static final VectorSpecies<Float> SPECIES = Species.of(float.class, COUNT * SIZE);
    static final Class<? extends FloatVector> EXACT =
        SPECIES.vectorType().asSubclass(FloatVector.class);
  }

  /** For stored values of another type. Bytes are first widened to ints. */
  private static final class Stored {
    static final VectorSpecies<Number> SPECIES = Species.ofStored(STORED, COUNT);
    static final Class<? extends Vector<Number>> EXACT = SPECIES.vectorType();
    static final VectorOperators.Conversion<Number, Float> CAST =
        VectorOperators.Conversion.ofCast(SPECIES.elementType(), float.class);
    static final VectorSpecies<Byte> BYTES = Species.of(byte.class, Math.max(8, COUNT));
    static final VectorSpecies<Integer> INTS = Species.of(int.class, Math.max(16, COUNT * 4L));
    static final Class<? extends IntVector> EXACT_INTS =
        INTS.vectorType().asSubclass(IntVector.class);
    static final Class<? extends ByteVector> EXACT_BYTES =
        Species.of(byte.class, COUNT >= 8 ? COUNT : 16).vectorType().asSubclass(ByteVector.class);
  }

  private static final class Bits {
    static final Class<? extends IntVector> INTS =
        Species.of(int.class, COUNT * SIZE).vectorType().asSubclass(IntVector.class);
    static final Class<? extends LongVector> LONGS =
        Species.of(long.class, COUNT * SIZE).vectorType().asSubclass(LongVector.class);
  }

  private Lanes() {}

  /** Slices of one length share their bounds check, and a load from one is one instruction. */
  static MemorySegment slice(MemorySegment numbers, long start, long length) {
    return numbers.asSlice(start * SIZE, length * SIZE);
  }

  static MemorySegment storedSlice(MemorySegment values, long start, long length) {
    return values.asSlice(start * STORED, length * STORED);
  }

  static MemorySegment intSlice(MemorySegment ints, long start, long length) {
    return ints.asSlice(start * Integer.BYTES, length * Integer.BYTES);
  }

  /** Sets all of a slice. The last vector may overlap, so it is computed first and stored last. */
  static void fill(MemorySegment target, int elements, IntFunction<FloatVector> formula) {
    int lastStart = elements - COUNT;
    FloatVector lastVector = formula.apply(lastStart);
    for (int element = 0; element < lastStart; element += COUNT) {
      store(target, element, formula.apply(element));
    }
    store(target, lastStart, lastVector);
  }

  private static FloatVector exact(Vector<Float> vector) {
    return Shape.EXACT.cast(vector);
  }

  static FloatVector load(MemorySegment from, long at) {
    return exact(
        FloatVector.fromMemorySegment(Shape.SPECIES, from, (long) at * SIZE, Platform.ORDER));
  }

  /** Stored values, converted. */
  static FloatVector entries(MemorySegment from, long at) {
    return STORED == SIZE
        ? load(from, at)
        : exact(unconverted(from, at).convertShape(Stored.CAST, Shape.SPECIES, 0));
  }

  private static Vector<Number> unconverted(MemorySegment from, long at) {
    return Stored.EXACT.cast(
        STORED == 1
            ? Stored.EXACT_BYTES
                .cast(bytes(from, at))
                .convertShape(VectorOperators.ZERO_EXTEND_B2I, Stored.INTS, 0)
            : Stored.SPECIES.fromMemorySegment(from, (long) at * STORED, Platform.ORDER));
  }

  /** No shape holds fewer than eight bytes, so fewer are read as one number. */
  private static ByteVector bytes(MemorySegment from, long at) {
    return COUNT >= 8
        ? ByteVector.fromMemorySegment(Stored.BYTES, from, at, Platform.ORDER)
        : Stored.EXACT_INTS
            .cast(
                IntVector.broadcast(
                    Stored.INTS,
                    COUNT == 4
                        ? from.get(Species.FOUR_BYTES, at)
                        : from.get(Species.TWO_BYTES, at)))
            .reinterpretAsBytes();
  }

  static void store(MemorySegment to, long at, FloatVector vector) {
    exact(vector).intoMemorySegment(to, (long) at * SIZE, Platform.ORDER);
  }

  static FloatVector read(float[] from, int at) {
    return exact(FloatVector.fromArray(Shape.SPECIES, from, at));
  }

  static void write(float[] to, int at, FloatVector vector) {
    exact(vector).intoArray(to, at);
  }

  static FloatVector splat(double value) {
    return exact(FloatVector.broadcast(Shape.SPECIES, (float) value));
  }

  /** C2 folds a load into the instruction only as the second factor. */
  static FloatVector mulAdd(FloatVector left, FloatVector right, FloatVector addend) {
    return Platform.FMA ? exact(left).fma(right, addend) : exact(left).mul(right).add(addend);
  }

  static FloatVector plus(FloatVector left, FloatVector right) {
    return exact(left).add(right);
  }

  static FloatVector minus(FloatVector left, FloatVector right) {
    return exact(left).sub(right);
  }

  static FloatVector times(FloatVector left, FloatVector right) {
    return exact(left).mul(right);
  }

  static FloatVector over(FloatVector left, FloatVector right) {
    return exact(left).div(right);
  }

  static FloatVector min(FloatVector left, FloatVector right) {
    return exact(left).min(right);
  }

  static FloatVector max(FloatVector left, FloatVector right) {
    return exact(left).max(right);
  }

  static FloatVector abs(FloatVector vector) {
    return exact(vector).abs();
  }

  /** Needs more than two lanes, of which x86 has no mask. */
  static FloatVector ifLess(
      FloatVector left, FloatVector right, FloatVector then, FloatVector otherwise) {
    return exact(otherwise).blend(then, exact(left).lt(right));
  }

  /** The lanes at these places of the two vectors, laid end to end. */
  static FloatVector pick(FloatVector places, FloatVector first, FloatVector second) {
    return exact(places).selectFrom(exact(first), exact(second));
  }

  /** The number whose exponent field is the low bits of this one. */
  static FloatVector asExponent(FloatVector vector) {
    return SIZE == 4
        ? Bits.INTS
            .cast(
                Bits.INTS
                    .cast(exact(vector).reinterpretAsInts())
                    .lanewise(VectorOperators.LSHL, 23))
            .reinterpretAsFloats()
        : Bits.LONGS
            .cast(
                Bits.LONGS
                    .cast(exact(vector).reinterpretAsLongs())
                    .lanewise(VectorOperators.LSHL, 52))
            .reinterpretAsFloats();
  }
}
