package dev.isobar.cli.testing;

import dev.isobar.core.BadInputException;
import dev.isobar.host.StrategyLibrary;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds the test files that the paths of a command line stand for. */
final class TestFiles {
    /**
     * @param path real and absolute
     * @param searched the widest folder around it that the user has pointed at: a named one, or the current one
     */
    record Found(Path path, Path searched) {}

    private TestFiles() {}

    /** In the order of the paths, and by name within a folder. Each file comes once. */
    static List<Found> under(List<Path> paths) {
        Map<Path, Found> found = new LinkedHashMap<>();
        for (Path given : paths) {
            if (!Files.exists(given)) {
                throw new BadInputException("There is no test file or folder " + given + ". Check the path");
            } else if (!Files.isDirectory(given) && !given.toString().matches("(?s).*(?<!\\.d)\\.m?[tj]s")) {
                throw new BadInputException(given + " is not a test file. Name a *.test.ts file, or a folder");
            }
            try {
                Path real = given.toRealPath();
                Path searched = real.startsWith(currentFolder()) ? currentFolder() : real;
                for (Path file : Files.isDirectory(real) ? search(real) : Set.of(real)) {
                    found.putIfAbsent(file, new Found(file, searched));
                }
            } catch (IOException e) {
                throw new BadInputException("Cannot read " + e.getMessage() + ". Check its permissions", e);
            }
        }
        return List.copyOf(found.values());
    }

    /** Links to folders are not followed, so the search ends. */
    private static Set<Path> search(Path folder) throws IOException {
        Set<Path> files = new TreeSet<>();
        Files.walkFileTree(folder, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
                return isPassedOver(inner) && !inner.equals(folder)
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (StrategyLibrary.isTest(file) && !isPassedOver(file) && Files.isRegularFile(file)) {
                    files.add(file.toRealPath());
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                return isPassedOver(file) ? FileVisitResult.CONTINUE : super.visitFileFailed(file, failure);
            }
        });
        return files;
    }

    private static boolean isPassedOver(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.startsWith(".") || name.equals("node_modules");
    }

    /** From the current folder if it lies there, so that a terminal can make a link of it. */
    static String shown(Path absolute) {
        return (absolute.startsWith(currentFolder()) ? currentFolder().relativize(absolute) : absolute).toString();
    }

    /** The same for a text that begins with a path from {@code root}. */
    static String shown(Path root, String place) {
        String folder = shown(root);
        return folder.isEmpty() ? place : folder.replaceFirst("/?$", "/") + place;
    }

    private static Path currentFolder() {
        return Path.of("").toAbsolutePath();
    }
}
