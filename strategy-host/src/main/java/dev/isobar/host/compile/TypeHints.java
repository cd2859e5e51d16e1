package dev.isobar.host.compile;

import dev.isobar.host.compile.Resolver.Found;
import dev.isobar.host.compile.SourceTree.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where the comments of one file say that types are: {@code @deno-types}, triple-slash references and JSDoc imports. */
final class TypeHints {
    private static final String QUOTED = "[\"']([^\"'\\n]{1,300})[\"']";
    private static final Pattern DENO_TYPES = Pattern.compile(
            "(?m)^[ \\t]*//[ \\t]*@(?:deno|ts)-types[ \\t]*=[ \\t]*[\"']?([^\\s\"']{1,300}).*\\n[^\"']{0,2000}"
                    + QUOTED);
    private static final Pattern REFERENCE =
            Pattern.compile("(?m)^///[ \\t]*<reference[ \\t]+(path|types)[ \\t]*=[ \\t]*" + QUOTED);
    private static final Pattern SELF_TYPES =
            Pattern.compile("(?m)^//(?:/[ \\t]*<reference[ \\t]+types|[ \\t]*@ts-self-types)[ \\t]*=[ \\t]*" + QUOTED);
    private static final Pattern JSDOC_IMPORT = Pattern.compile("(?:import\\(|@import [^\"']{1,500})" + QUOTED);

    private final Resolver resolver;
    private final Found file;
    private final Map<String, String> hinted = new HashMap<>();

    TypeHints(Resolver resolver, Found file) {
        this.resolver = resolver;
        this.file = file;
        DENO_TYPES.matcher(file.text()).results().forEach(hint -> hinted.put(hint.group(2), hint.group(1)));
    }

    /** The specifiers in the code, and in a JavaScript file those in its comments too. */
    List<String> specifiers(List<String> inCode) {
        Stream<String> inComments = isJavaScript(file)
                ? JSDOC_IMPORT.matcher(file.text()).results().map(found -> found.group(1))
                : Stream.empty();
        return Stream.concat(inCode.stream(), inComments).distinct().toList();
    }

    /** The importer's hint comes first, then the JavaScript module's own, then a declaration file beside it. */
    Optional<Found> typesOf(String specifier) {
        return resolve(hinted.getOrDefault(specifier, specifier), file).map(target -> {
            if (!isJavaScript(target)) {
                return target;
            }
            Matcher own = SELF_TYPES.matcher(target.text());
            String sibling = "/" + target.path().replaceFirst("\\.(m?)js$", ".d.$1ts");
            return resolve(own.find() ? asPath(own.group(1)) : sibling, target).orElse(target);
        });
    }

    Map<String, Found> references() {
        Map<String, Found> found = new TreeMap<>();
        REFERENCE
                .matcher(file.text())
                .results()
                .map(reference -> reference.group(2))
                .forEach(name -> resolve(asPath(name), file).ifPresent(target -> found.put(name, target)));
        return found;
    }

    private Optional<Found> resolve(String specifier, Found from) {
        try {
            return resolver.resolve(specifier, from.path()) instanceof Found found
                    ? Optional.of(found)
                    : Optional.empty();
        } catch (Refusal e) {
            return Optional.empty();
        }
    }

    private static String asPath(String name) {
        return Resolver.isRelative(name) || name.startsWith("/") || name.startsWith("#") ? name : "./" + name;
    }

    private static boolean isJavaScript(Found file) {
        return file.path().endsWith("js");
    }
}
