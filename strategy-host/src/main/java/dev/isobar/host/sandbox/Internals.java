package dev.isobar.host.sandbox;

import java.lang.reflect.Field;
import org.graalvm.polyglot.Value;

/**
 * Two things taken from GraalJS that its API does not offer. They need it on the class path, where reflection is
 * allowed, and they hold for the pinned version; the tests of this module fail if an upgrade breaks them.
 */
final class Internals {
    private static final Field RECEIVER = field("org.graalvm.polyglot.AbstractValue", "receiver");
    private static final Field BUFFER =
            field("com.oracle.truffle.js.runtime.builtins.JSArrayBufferViewBase", "arrayBuffer");
    private static final Field BYTES =
            field("com.oracle.truffle.js.runtime.builtins.JSArrayBufferObject$Heap", "byteArray");

    private Internals() {}

    /** The engine's own object behind a value. */
    static Object objectOf(Value value) {
        return read(RECEIVER, value);
    }

    /** The storage of a typed array. */
    static byte[] bytesOf(Value typedArray) {
        return (byte[]) read(BYTES, read(BUFFER, objectOf(typedArray)));
    }

    static Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Field field(String owner, String name) {
        try {
            Field field = Class.forName(owner).getDeclaredField(name);
            field.setAccessible(true);
            return field;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("This version of GraalJS has no " + owner + "." + name, e);
        }
    }
}
