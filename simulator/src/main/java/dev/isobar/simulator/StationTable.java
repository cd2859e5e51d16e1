package dev.isobar.simulator;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Where the weather services know stations to be: those of {@code stations.conf}, and any that a test adds. */
final class StationTable {
    record Site(double latitude, double longitude) {}

    private static final Config SHIPPED =
            ConfigFactory.parseResources(StationTable.class, "/stations.conf").getConfig("isobar.feeds.stations");

    private final Map<String, Site> sites = new HashMap<>();

    StationTable() {
        for (String icao : SHIPPED.root().keySet()) {
            add(icao, new Site(SHIPPED.getDouble(icao + ".latitude"), SHIPPED.getDouble(icao + ".longitude")));
        }
    }

    void add(String icao, Site site) {
        sites.put(icao, site);
    }

    Optional<Site> site(String icao) {
        return Optional.ofNullable(sites.get(icao));
    }

    String nearest(double latitude, double longitude) {
        return Collections.min(
                        sites.entrySet(),
                        Map.Entry.comparingByValue(Comparator.comparingDouble(
                                (Site site) -> Math.hypot(site.latitude() - latitude, site.longitude() - longitude))))
                .getKey();
    }
}
