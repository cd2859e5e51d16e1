package dev.isobar.feeds.file;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.isobar.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdUtils;
import org.tukaani.xz.XZInputStream;

/**
 * The content of a file that may be gzip, zstd, xz, bzip2 or a zip of one file, told apart by its first bytes. A
 * compressed stream that stops short ends there, and {@link #cutOff} says so.
 */
public final class DataFile extends InputStream {
    private static final int BUFFER_BYTES = 64 * 1024;
    private static final int XZ_MEMORY_LIMIT_KIB = 256 * 1024;

    private final CountingInput raw;
    private final InputStream content;
    private boolean cutOff;

    private DataFile(CountingInput raw, InputStream content) {
        this.raw = raw;
        this.content = content;
    }

    /** Throws {@link BadInputException} if the file cannot be read. */
    public static DataFile open(Path path) {
        try {
            BufferedInputStream bytes = new BufferedInputStream(Files.newInputStream(path), BUFFER_BYTES);
            try {
                CountingInput raw = new CountingInput(bytes);
                return new DataFile(raw, decompress(path, peek(bytes, 12), raw));
            } catch (IOException | RuntimeException e) {
                bytes.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(path.toString(), e);
        }
    }

    /** One of the files in a zip. Its {@link #bytesRead} count what has been unpacked. */
    public static DataFile open(Path zip, String entry) {
        try {
            ZipFile archive = ZipFile.builder().setPath(zip).get();
            try {
                CountingInput raw = new CountingInput(archive.getInputStream(archive.getEntry(entry)));
                return new DataFile(raw, new FilterInputStream(raw) {
                    @Override
                    public void close() throws IOException {
                        archive.close();
                    }
                });
            } catch (IOException | RuntimeException e) {
                archive.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(zip + "/" + entry, e);
        }
    }

    /** The size of each file in a zip, by name. Empty for any other file, and for a zip that has lost its directory. */
    public static SortedMap<String, Long> zipped(Path path) {
        SortedMap<String, Long> sizes = new TreeMap<>();
        try (InputStream bytes = Files.newInputStream(path)) {
            byte[] magic = bytes.readNBytes(4);
            if (ZipArchiveInputStream.matches(magic, magic.length)) {
                try (ZipFile zip = ZipFile.builder().setPath(path).get()) {
                    zip.stream().filter(DataFile::isData).forEach(entry -> sizes.put(entry.getName(), entry.getSize()));
                }
            }
        } catch (IOException _) {
            // Opening the file will say what is wrong with it.
        }
        return sizes;
    }

    /** Bytes taken from the file on disk, to set against its size. */
    public long bytesRead() {
        return raw.bytesRead;
    }

    public boolean cutOff() {
        return cutOff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = 0;
        try {
            if (cutOff || !(content instanceof BZip2CompressorInputStream)) {
                return cutOff ? -1 : content.read(into, offset, length);
            }
            // A bulk read of bzip2 that meets a cut would drop what it had decoded before it.
            for (int value; count < length && (value = content.read()) >= 0; count++) {
                into[offset + count] = (byte) value;
            }
        } catch (IOException e) {
            // Each decompressor words it differently, but a cut always shows as a read past the end of the file.
            if (!raw.exhausted) {
                throw e;
            }
            cutOff = true;
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public void close() {
        try {
            content.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] peek(BufferedInputStream bytes, int count) throws IOException {
        bytes.mark(count);
        byte[] head = bytes.readNBytes(count);
        bytes.reset();
        return head;
    }

    public static BadInputException unreadable(String where, IOException cause) {
        String why = switch (cause) {
            case NoSuchFileException _ -> "no such file or folder. Check the path.";
            case AccessDeniedException _ -> "permission denied. Make it readable.";
            default ->
                "cannot be read (" + Objects.requireNonNullElse(cause.getMessage(), "it ends too soon")
                        + "). If it is damaged, copy or download it again.";
        };
        return new BadInputException(where + ": " + why, cause);
    }

    private static InputStream decompress(Path path, byte[] magic, CountingInput raw) throws IOException {
        // For gzip and xz, these decoders hand over all that precedes a cut before they complain of it.
        if (GzipCompressorInputStream.matches(magic, magic.length)) {
            return new GZIPInputStream(raw, BUFFER_BYTES);
        }
        if (XZCompressorInputStream.matches(magic, magic.length)) {
            return new XZInputStream(raw, XZ_MEMORY_LIMIT_KIB);
        }
        if (ZstdUtils.matches(magic, magic.length)) {
            return new ZstdInputStreamNoFinalizer(lastByteApart(raw));
        }
        if (BZip2CompressorInputStream.matches(magic, magic.length)) {
            return new BZip2CompressorInputStream(raw, true);
        }
        return ZipArchiveInputStream.matches(magic, magic.length) ? onlyEntry(path, raw) : raw;
    }

    /** The zstd decoder misses a cut that arrives in the same read as the end of the frame before it. */
    private static InputStream lastByteApart(InputStream bytes) {
        return new FilterInputStream(bytes) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return in.read(into, offset, Math.min(length, Math.max(1, in.available() - 1)));
            }
        };
    }

    private static InputStream onlyEntry(Path path, CountingInput raw) throws IOException {
        // A zip that was cut off has lost its directory, but its first file can still be streamed.
        int files = zipped(path).size();
        ZipArchiveInputStream zip = new ZipArchiveInputStream(raw, "UTF-8", true, true);
        for (ZipArchiveEntry entry = zip.getNextEntry(); files <= 1 && entry != null; entry = zip.getNextEntry()) {
            if (isData(entry)) {
                return zip;
            }
        }
        throw new BadInputException(
                path + ": the zip must hold exactly one file. Unpack it, and give the folder instead.");
    }

    /** Leaves out the hidden files that macOS adds. */
    private static boolean isData(ZipArchiveEntry entry) {
        String name = entry.getName();
        return !entry.isDirectory() && !name.startsWith(".", name.lastIndexOf('/') + 1);
    }

    private static final class CountingInput extends FilterInputStream {
        private long bytesRead;
        private boolean exhausted;

        CountingInput(InputStream bytes) {
            super(bytes);
        }

        @Override
        public int read() throws IOException {
            int value = in.read();
            count(value < 0 ? -1 : 1);
            return value;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            count(count);
            return count;
        }

        private void count(int bytes) {
            exhausted |= bytes < 0;
            bytesRead += Math.max(bytes, 0);
        }
    }
}
