package dev.isobar.host.runtime;

import dev.isobar.core.strategy.RandomDraw;
import dev.isobar.host.compile.Sha256;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.UUID;

/** The values of {@code crypto}: SHA-256 of the seed, the draw and a counter. A replay depends on every byte of this. */
final class SeededBytes {
    private static final int MAX_BYTES = 65_536;

    private SeededBytes() {}

    static byte[] of(long seed, RandomDraw draw, int count) {
        byte[] bytes = new byte[Math.clamp(count, 0, MAX_BYTES)];
        byte[] subject = draw.subject().getBytes(StandardCharsets.UTF_8);
        MessageDigest sha256 = Sha256.newDigest();
        for (int at = 0; at < bytes.length; at += sha256.getDigestLength()) {
            sha256.update(ByteBuffer.allocate(5 * Long.BYTES)
                    .putLong(seed)
                    .putLong(draw.stream())
                    .putLong(draw.startedAtMs())
                    .putLong(draw.index())
                    .putLong(at)
                    .array());
            byte[] block = sha256.digest(subject);
            System.arraycopy(block, 0, bytes, at, Math.min(block.length, bytes.length - at));
        }
        return bytes;
    }

    /** Of version 4, as RFC 9562 lays it out. */
    static String uuid(long seed, RandomDraw draw) {
        byte[] bytes = of(seed, draw, 16);
        bytes[6] = (byte) ((bytes[6] & 0x0f) | 0x40);
        bytes[8] = (byte) ((bytes[8] & 0x3f) | 0x80);
        ByteBuffer halves = ByteBuffer.wrap(bytes);
        return new UUID(halves.getLong(), halves.getLong()).toString();
    }
}
