package dev.isobar.host.sandbox;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.graalvm.polyglot.Value;

/**
 * A script's own {@code Float64Array}, and the same memory as Java sees it. A Java buffer handed to the script would do
 * too, but each of its elements would be read through a host call.
 */
public record SharedNumbers(Value array, DoubleBuffer numbers) {
    SharedNumbers(Value array) {
        this(
                array,
                ByteBuffer.wrap(Internals.bytesOf(array))
                        .order(ByteOrder.nativeOrder())
                        .asDoubleBuffer());
    }
}
