package dev.isobar.host;

import dev.isobar.core.BadInputException;
import dev.isobar.host.StrategyFile.Tier;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds strategies by id: among the user's own, then the shared ones, then the built-ins. */
public final class StrategyLibrary {
    private static final String NAME = "[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]{0,127}";
    private static final Pattern REF = Pattern.compile("(" + NAME + ")(?:@[vV]?(\\d{1,9}))?");
    private static final Pattern USER = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.@+-]{0,127}");
    private static final Pattern SOURCE = Pattern.compile("(.+?)(?<!\\.d)\\.m?[tj]s");
    private static final Pattern VERSION = Pattern.compile("v(\\d{1,9})\\.m?[tj]s");
    private static final int MAX_PROJECT_DEPTH = 3;
    private static final List<String> TEST_FOLDERS = List.of("test", "tests", "__tests__");

    private final Path dataDir;
    private final Path builtInDir;
    private final List<StrategyFile> sharedFromElsewhere = new CopyOnWriteArrayList<>();

    public StrategyLibrary(Path dataDir, Path builtInDir) {
        this.dataDir = dataDir.toAbsolutePath().normalize();
        this.builtInDir = builtInDir.toAbsolutePath().normalize();
    }

    /** For the command line: a file, a folder of versions, or an id. */
    public StrategyFile find(String idOrPath, @Nullable String user) {
        boolean looksLikePath = idOrPath.contains("/")
                || idOrPath.contains(File.separator)
                || SOURCE.matcher(idOrPath).matches();
        File file = new File(idOrPath);
        if (!looksLikePath
                && !(file.isDirectory()
                        && !versionsIn(file.toPath(), Tier.PATH, file.toPath()).isEmpty())) {
            return findById(idOrPath, user);
        }
        if (!file.exists()) {
            throw new BadInputException(
                    "There is no strategy file " + idOrPath + ". Check the path, or use an id: " + known(user));
        }
        Path path = file.toPath().toAbsolutePath().normalize();
        if (file.isDirectory()) {
            return versionsIn(path, Tier.PATH, path).stream()
                    .max(Comparator.comparingInt(StrategyFile::version))
                    .map(newest -> atPath(newest.path()))
                    .orElseThrow(() -> new BadInputException(
                            idOrPath + " is a folder with no v1.ts, v2.ts… in it. Name the strategy's file."));
        }
        return atPath(path);
    }

    /** For the API: {@code name} or {@code name@v1}, and never a path. The first tier that has a match wins. */
    public StrategyFile findById(String ref, @Nullable String user) {
        Matcher parts = REF.matcher(ref);
        List<StrategyFile> named = parts.matches()
                ? all(user).stream()
                        .filter(file -> file.id().equals(parts.group(1)))
                        .toList()
                : List.of();
        if (named.isEmpty()) {
            throw new BadInputException("Unknown strategy \"" + ref + "\". The known ones are: " + known(user));
        }
        return named.stream()
                .filter(file -> parts.group(2) == null || file.version() == Integer.parseInt(parts.group(2)))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no " + ref + ". The versions are: "
                        + named.stream().map(StrategyFile::ref).distinct().collect(Collectors.joining(", "))));
    }

    /** What each id resolves to for this user, by id. A test is left out, though {@code name.test} still finds it. */
    public List<StrategyFile> list(@Nullable String user) {
        Map<String, StrategyFile> byId = new TreeMap<>();
        all(user).stream().filter(file -> !isTest(file.path())).forEach(file -> byId.putIfAbsent(file.id(), file));
        return List.copyOf(byId.values());
    }

    /** Makes a file outside the data folder a shared strategy, which keeps its own root. */
    public void share(String id, StrategyFile file) {
        sharedFromElsewhere.add(new StrategyFile(id, 1, Tier.SHARED, file.path(), file.root()));
    }

    /** Every version in every tier, in the order of lookup. */
    public List<StrategyFile> all(@Nullable String user) {
        List<StrategyFile> files = new ArrayList<>();
        if (user != null) {
            files.addAll(scan(userDir(user), Tier.USER, userDir(user)));
        }
        Path shared = dataDir.resolve("shared/strategies");
        files.addAll(sharedFromElsewhere);
        files.addAll(scan(shared, Tier.SHARED, shared));
        files.addAll(scan(builtInDir.resolve("registry"), Tier.BUILT_IN, builtInDir));
        return files;
    }

    public static boolean isTest(Path file) {
        return nameOf(file).endsWith(".test.ts");
    }

    /**
     * A test file. Its root is the nearest project around it, as a strategy's is. A test that is in none may reach all
     * of {@code searched}, or else its own folder, or the one above a folder named for tests.
     *
     * @param searched the widest folder that the user has pointed at
     */
    public static StrategyFile testAt(Path given, Path searched) {
        StrategyFile file = atPath(given);
        Path own = TEST_FOLDERS.contains(nameOf(file.root())) && !isProject(file.root())
                ? rootAround(parentOf(file.root()))
                : file.root();
        Path root = own;
        while (!isProject(root) && root.startsWith(searched) && !root.equals(searched)) {
            root = parentOf(root);
        }
        return new StrategyFile(file.id(), 1, Tier.PATH, file.path(), root);
    }

    private static boolean isProject(Path folder) {
        return Stream.of("tsconfig.json", "deno.json", "package.json", "node_modules")
                .anyMatch(name -> Files.exists(folder.resolve(name)));
    }

    /** The folder of a user's own strategies. It may not exist yet. */
    public Path userDir(String user) {
        if (!USER.matcher(user).matches()) {
            throw new BadInputException("\"" + user + "\" is not a user name: use letters, digits and _.@+-");
        }
        return dataDir.resolve("users").resolve(user).resolve("strategies");
    }

    private String known(@Nullable String user) {
        return list(user).stream().map(StrategyFile::id).collect(Collectors.joining(", "));
    }

    private static List<StrategyFile> scan(Path folder, Tier tier, Path root) {
        List<StrategyFile> files = new ArrayList<>();
        for (Path entry : entries(folder)) {
            Matcher source = SOURCE.matcher(nameOf(entry));
            if (Files.isDirectory(entry)) {
                files.addAll(versionsIn(entry, tier, root));
            } else if (source.matches()) {
                files.add(new StrategyFile(source.group(1), 1, tier, entry, root));
            }
        }
        // Of x.ts and the x.js that a compiler left beside it, the first counts.
        return files.stream()
                .filter(file -> file.id().matches(NAME))
                .sorted(Comparator.comparingInt(StrategyFile::version)
                        .thenComparing(StrategyFile::path)
                        .reversed())
                .toList();
    }

    private static List<StrategyFile> versionsIn(Path folder, Tier tier, Path root) {
        List<StrategyFile> versions = new ArrayList<>();
        for (Path entry : entries(folder)) {
            Matcher version = VERSION.matcher(nameOf(entry));
            if (version.matches()) {
                versions.add(new StrategyFile(nameOf(folder), Integer.parseInt(version.group(1)), tier, entry, root));
            }
        }
        return versions;
    }

    /** The file is the user's own choice, so a link to it is followed, and its root is found from where it leads. */
    private static StrategyFile atPath(Path given) {
        Path path;
        try {
            path = given.toRealPath();
        } catch (IOException e) {
            throw new BadInputException("Cannot read " + given + ". Check its permissions.", e);
        }
        Matcher source = SOURCE.matcher(nameOf(path));
        if (!source.matches()) {
            throw new BadInputException(
                    given + " is not a strategy: its name must end in .ts or .js, and not in .d.ts.");
        }
        Path folder = parentOf(path);
        Matcher version = VERSION.matcher(nameOf(path));
        return version.matches()
                ? new StrategyFile(
                        nameOf(folder),
                        Integer.parseInt(version.group(1)),
                        Tier.PATH,
                        path,
                        rootAround(parentOf(folder)))
                : new StrategyFile(source.group(1), 1, Tier.PATH, path, rootAround(folder));
    }

    /** The folder that holds the strategy, or the one above {@code registry}, or that of a tsconfig.json close above. */
    private static Path rootAround(Path folder) {
        Path root = nameOf(folder).equals("registry") ? parentOf(folder) : folder;
        return Stream.iterate(root, StrategyLibrary::parentOf)
                .limit(MAX_PROJECT_DEPTH)
                .filter(above -> Files.isRegularFile(above.resolve("tsconfig.json")))
                .findFirst()
                .orElse(root);
    }

    private static List<Path> entries(Path folder) {
        File[] files = folder.toFile().listFiles();
        return files == null ? List.of() : Stream.of(files).map(File::toPath).toList();
    }

    private static Path parentOf(Path path) {
        return Objects.requireNonNullElse(path.getParent(), path);
    }

    private static String nameOf(Path path) {
        return Objects.toString(path.getFileName(), "");
    }
}
