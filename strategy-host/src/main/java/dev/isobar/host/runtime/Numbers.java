package dev.isobar.host.runtime;

import dev.isobar.core.Micros;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Buffers that a script sees as a {@code Float64Array}. */
final class Numbers {
    private Numbers() {}

    /** For numbers that are rewritten for as long as the session lives. */
    static ByteBuffer shared(int count) {
        return ByteBuffer.allocateDirect(count * Double.BYTES).order(ByteOrder.nativeOrder());
    }

    /** For numbers that are handed over once. */
    static ByteBuffer once(int count) {
        return ByteBuffer.allocate(count * Double.BYTES).order(ByteOrder.nativeOrder());
    }

    /** Dollars or shares. */
    static double units(long micros) {
        return micros / (double) Micros.ONE;
    }

    static double cents(long priceMicros) {
        return priceMicros / (double) Micros.CENT;
    }
}
