package dev.isobar.host.sandbox;

import com.oracle.truffle.api.object.Shape;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.graalvm.collections.UnmodifiableEconomicMap;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that one context keeps alive, by walking its objects while it is idle.
 *
 * <p>Truffle's own measure needs the Graal compiler and takes 0.2 s even for an empty context. This walk needs only
 * reflection. It enters GraalJS's values and frames, reads other containers
 * through their public methods, and stops at the code and the engine that contexts share.
 */
final class RetainedSize {
    private static final int HEADER_BYTES = 12;
    private static final int REFERENCE_BYTES = 4;
    private static final int ENTRY_BYTES = 40;
    private static final int SHAPE_BYTES = 200;

    /** Compiled regular expressions and Intl formatters share parts between contexts, so each gets a flat weight. */
    private static final Pattern FLAT_RATE =
            Pattern.compile("com\\.oracle\\.truffle\\.regex\\.RegexObject|org\\.graalvm\\.shadowed\\..*");

    private static final int FLAT_RATE_BYTES = 8192;

    private static final Pattern ENTERED =
            Pattern.compile("(com\\.oracle\\.truffle\\.(js|regex\\.result|api\\.(strings|object|exception))"
                    + "|org\\.graalvm\\.collections)\\..*|.*\\.FrameWithoutBoxing");
    private static final Set<String> SHARED = Set.of(
            "com.oracle.truffle.api.nodes.Node",
            "com.oracle.truffle.api.TruffleLanguage",
            "com.oracle.truffle.js.runtime.JSContext",
            "com.oracle.truffle.js.runtime.JSContextOptions",
            "com.oracle.truffle.js.runtime.builtins.JSFunctionData",
            "com.oracle.truffle.js.runtime.builtins.JSObjectFactory",
            "com.oracle.truffle.js.runtime.objects.JSModuleData",
            "java.lang.Enum");

    private record Layout(int bytes, List<Field> references) {
        static final Layout OPAQUE = new Layout(0, List.of());
    }

    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            return layoutOf(type);
        }
    };

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Object> pending = new ArrayDeque<>();
    private long bytes;

    private RetainedSize() {}

    /** Measures the realm of any one of its functions. Stops counting soon after {@code enoughBytes}. */
    static long of(Value function, long enoughBytes) {
        RetainedSize walk = new RetainedSize();
        walk.reach(Internals.objectOf(function));
        while (!walk.pending.isEmpty() && walk.bytes <= enoughBytes) {
            walk.enter(walk.pending.pop());
        }
        return walk.bytes;
    }

    /** Counts an object as it is found, so that the walk's own memory stays in proportion to the limit. */
    private void reach(@Nullable Object object) {
        switch (object) {
            case null -> {}
            case Double _, Long _ -> bytes += 24;
            case Integer _ -> bytes += 16;
            default -> {
                if (seen.add(object)) {
                    bytes += shallowBytes(object);
                    pending.push(object);
                }
            }
        }
    }

    private static long shallowBytes(Object object) {
        Class<?> type = object.getClass();
        if (type.isArray()) {
            return 16 + (long) Array.getLength(object) * widthOf(type.getComponentType());
        }
        return switch (object) {
            case UnmodifiableEconomicMap<?, ?> map -> 48L + 4L * map.size() * REFERENCE_BYTES;
            case Shape _ -> SHAPE_BYTES;
            case String text -> 40L + text.length();
            case BigInteger number -> 56L + number.bitLength() / 8;
            case ByteBuffer buffer -> 64L + buffer.capacity();
            case Map<?, ?> map when isJdk(type) -> 48L + (long) map.size() * ENTRY_BYTES;
            case Collection<?> items when isJdk(type) -> 40L + (long) items.size() * REFERENCE_BYTES;
            default -> LAYOUTS.get(type).bytes();
        };
    }

    private void enter(Object object) {
        switch (object) {
            case UnmodifiableEconomicMap<?, ?> map -> {
                map.getKeys().forEach(this::reach);
                map.getValues().forEach(this::reach);
            }
            case Shape shape -> shape.getKeys().forEach(this::reach);
            case Object[] items -> Arrays.stream(items).forEach(this::reach);
            case Collection<?> items when isJdk(object.getClass()) -> items.forEach(this::reach);
            case Map<?, ?> map
            when isJdk(object.getClass()) ->
                map.forEach((key, value) -> {
                    reach(key);
                    reach(value);
                });
            default -> {
                for (Field field : LAYOUTS.get(object.getClass()).references()) {
                    reach(Internals.read(field, object));
                }
            }
        }
    }

    private static Layout layoutOf(Class<?> type) {
        if (!ENTERED.matcher(type.getName()).matches()) {
            return FLAT_RATE.matcher(type.getName()).matches() ? new Layout(FLAT_RATE_BYTES, List.of()) : Layout.OPAQUE;
        }
        int size = HEADER_BYTES;
        List<Field> references = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            if (SHARED.contains(owner.getName())) {
                return Layout.OPAQUE;
            }
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    size += widthOf(field.getType());
                    if (!field.getType().isPrimitive() && field.trySetAccessible()) {
                        references.add(field);
                    }
                }
            }
        }
        return new Layout((size + 7) & ~7, List.copyOf(references));
    }

    private static boolean isJdk(Class<?> type) {
        return type.getClassLoader() == null;
    }

    private static int widthOf(Class<?> type) {
        if (type == long.class || type == double.class) {
            return 8;
        }
        return type == byte.class || type == boolean.class ? 1 : type == char.class || type == short.class ? 2 : 4;
    }
}
