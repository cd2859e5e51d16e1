package dev.isobar.host.compile;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Reads source files as editors save them. */
public final class SourceText {
    private SourceText() {}

    /** Accepts UTF-8 and UTF-16, with or without a byte-order mark. A legacy code page cannot be detected, so it is refused. */
    public static String decode(String path, byte[] bytes) {
        Charset charset = charsetOf(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean failed =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String read = clean(text.flip().toString());
        if (failed) {
            int line = (int) read.chars().filter(c -> c == '\n').count() + 1;
            int column = read.length() - read.lastIndexOf('\n');
            throw new CompileException(Diagnostic.at(
                    path, read, line, column, "This is not " + charset + " text. Save the file as UTF-8."));
        }
        return read;
    }

    static String clean(String text) {
        int start = 0;
        while (text.startsWith("\uFEFF", start)) {
            start++;
        }
        return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
    }

    /** A file in this module's jar, by its path under {@code dev/isobar/host}. */
    public static Optional<String> resource(String path) {
        return classpath("/dev/isobar/host/" + path);
    }

    public static Optional<String> classpath(String name) {
        try (InputStream in = SourceText.class.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        }
        // Source code starts with ASCII, so without a mark the place of the zero byte gives the order.
        if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || (bytes[0] != 0 && bytes[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || (bytes[0] == 0 && bytes[1] != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }
}
