package dev.isobar.actors.node;

import dev.isobar.core.BadInputException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.util.ManifestInfo;
import scala.jdk.javaapi.CollectionConverters;

/** Pekko's check that its modules are of one version, except for {@code pekko-discovery}. Its own check can exempt none. */
final class PekkoVersions {
    /** The modules that are released together. HTTP, Management and plug-ins have versions of their own. */
    private static final Pattern CORE_MODULE = Pattern.compile(
            "pekko-(actor|cluster(-metrics|-sharding|-tools)?|coordination|distributed-data|multi-node|persistence(-query)?"
                    + "|pki|protobuf-v3|remote|serialization-jackson3?|slf4j|stream|testkit)(-testkit)?(-typed)?");

    private PekkoVersions() {}

    /** If they differ, it ends the system and throws {@link BadInputException}. */
    static void requireSame(ActorSystem<?> system) {
        Map<String, String> versions = new TreeMap<>();
        CollectionConverters.asJava(ManifestInfo.get(system).versions()).forEach((module, version) -> {
            if (CORE_MODULE.matcher(module).matches()) {
                versions.put(module, version.toString());
            }
        });
        if (Set.copyOf(versions.values()).size() > 1) {
            system.terminate();
            throw new BadInputException("Pekko's modules must all be of one version, and the class path has " + versions
                    + ". Unpack the release into an empty folder");
        }
    }
}
