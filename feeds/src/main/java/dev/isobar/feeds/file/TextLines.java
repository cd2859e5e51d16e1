package dev.isobar.feeds.file;

import dev.isobar.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a {@link DataFile} that are not blank, in constant memory. Reads UTF-8, UTF-16 and UTF-32 with or
 * without a byte-order mark, Windows-1252 where a line is not UTF-8, and any line ending. Every failure is a {@link
 * BadInputException} that names the file.
 */
public final class TextLines implements AutoCloseable {
    public static final int MAX_LINE_CHARS = 4_000_000;

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final String path;
    private final DataFile file;
    private final char[] buffer = new char[16 * 1024];
    /** The start of a line that runs past the end of the buffer. */
    private final StringBuilder begun = new StringBuilder();

    private @Nullable Reader reader;
    private boolean eightBit;
    private int position;
    private int limit;
    private boolean afterCarriageReturn;
    private boolean ascii;
    private long lineNumber;
    private @Nullable String firstNotUnicode;

    private TextLines(String path, DataFile file) {
        this.path = path;
        this.file = file;
    }

    public static TextLines open(Path path) {
        return of(path.toString(), DataFile.open(path));
    }

    /** {@code path} names the file in messages. */
    public static TextLines of(String path, DataFile file) {
        return new TextLines(path, file);
    }

    /** The next line without the space around it, or null at the end. */
    public @Nullable String next() {
        for (String whole = nextAsWritten(); whole != null; whole = nextAsWritten()) {
            // Trimming also removes the zero bytes that a power cut leaves at the end of a file.
            String text = withoutMark(whole.trim()).trim();
            if (!text.isEmpty()) {
                return text;
            }
        }
        return null;
    }

    private static String withoutMark(String text) {
        return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
    }

    /** The next line with the space around it, even a blank one, or null at the end. */
    public @Nullable String nextAsWritten() {
        try {
            String line = readLine();
            if (line == null) {
                return null;
            }
            lineNumber++;
            return ascii ? line : withoutMark(eightBit ? decode(line) : line);
        } catch (IOException e) {
            throw DataFile.unreadable(path + ":" + (lineNumber + 1), e);
        }
    }

    /** {@code file:line} of the line last returned. */
    public String where() {
        return path + ":" + Math.max(lineNumber, 1);
    }

    /** {@code file:line} of the first line so far that was read as Windows-1252, or null. */
    public @Nullable String firstNotUnicode() {
        return firstNotUnicode;
    }

    public long bytesRead() {
        return file.bytesRead();
    }

    /** Whether the lines ended because a compressed stream stopped short. */
    public boolean cutOff() {
        return file.cutOff();
    }

    @Override
    public void close() {
        file.close();
    }

    private @Nullable String readLine() throws IOException {
        begun.setLength(0);
        ascii = true;
        while (position < limit || fill()) {
            if (afterCarriageReturn) {
                afterCarriageReturn = false;
                position += buffer[position] == '\n' ? 1 : 0;
            }
            int start = position;
            position = endOfLine(start);
            int length = position - start;
            if (begun.length() + length > MAX_LINE_CHARS) {
                throw new BadInputException(path + ":" + (lineNumber + 1) + ": the line is longer than "
                        + MAX_LINE_CHARS + " characters. The file must have one record a line.");
            }
            if (position < limit) {
                afterCarriageReturn = buffer[position++] == '\r';
                return begun.isEmpty()
                        ? new String(buffer, start, length)
                        : begun.append(buffer, start, length).toString();
            }
            begun.append(buffer, start, length);
        }
        return begun.isEmpty() ? null : begun.toString();
    }

    /** Or of the buffer. It notes on the way whether the line is ASCII. */
    private int endOfLine(int start) {
        for (int at = start; at < limit; at++) {
            char next = buffer[at];
            if (next > 127) {
                ascii = false;
            } else if (next <= '\r' && (next == '\n' || next == '\r')) {
                return at;
            }
        }
        return limit;
    }

    private boolean fill() throws IOException {
        if (reader == null) {
            BufferedInputStream bytes = new BufferedInputStream(file);
            Charset charset = charsetOf(DataFile.peek(bytes, 4));
            eightBit = charset.equals(StandardCharsets.ISO_8859_1);
            reader = new InputStreamReader(bytes, charset);
        }
        position = 0;
        limit = Math.max(reader.read(buffer), 0);
        return limit > 0;
    }

    /** Eight-bit text arrives one character a byte, so that each line can be tried as UTF-8 on its own. */
    private String decode(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException _) {
            firstNotUnicode = firstNotUnicode == null ? where() : firstNotUnicode;
            return new String(bytes, WINDOWS_1252);
        }
    }

    /** Without a mark, the zero bytes around a first character that is ASCII give the encoding away. */
    private static Charset charsetOf(byte[] head) {
        String hex = HexFormat.of().formatHex(head);
        if (hex.matches("fffe0000|..000000")) {
            return StandardCharsets.UTF_32LE;
        }
        if (hex.matches("0000feff|000000..")) {
            return StandardCharsets.UTF_32BE;
        }
        if (hex.matches("(fffe|..00).*")) {
            return StandardCharsets.UTF_16LE;
        }
        return hex.matches("(feff|00..).*") ? StandardCharsets.UTF_16BE : StandardCharsets.ISO_8859_1;
    }
}
