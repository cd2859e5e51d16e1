package dev.isobar.host;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.host.compile.LibraryBundler;
import dev.isobar.host.compile.Linker;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.sandbox.SandboxLimits;
import java.time.Duration;

/** The settings under {@code isobar.strategies}. */
public record HostSettings(
        SandboxLimits limits,
        Linker.Limits sources,
        Duration transpileTimeout,
        Checker checker,
        FetchPolicy fetch,
        LibraryBundler.Settings libraries) {
    /** With the default settings for libraries. */
    public HostSettings(
            SandboxLimits limits,
            Linker.Limits sources,
            Duration transpileTimeout,
            Checker checker,
            FetchPolicy fetch) {
        this(limits, sources, transpileTimeout, checker, fetch, defaults().libraries());
    }

    public record Checker(int queue, Duration timeout, long heapBytes, Duration keepWarm) {}

    /** Keys that {@code root} lacks have the defaults of conf/strategies.conf. */
    public static HostSettings from(Config root) {
        Config own = root.withFallback(ConfigFactory.parseResources(HostSettings.class, "/strategies.conf"))
                .resolve()
                .getConfig("isobar.strategies");
        return new HostSettings(
                SandboxLimits.from(own.getConfig("limits")),
                new Linker.Limits(own.getBytes("compiler.source-size"), own.getInt("compiler.modules")),
                own.getDuration("compiler.timeout"),
                new Checker(
                        own.getInt("checker.queue"),
                        own.getDuration("checker.timeout"),
                        own.getBytes("checker.heap"),
                        own.getDuration("checker.keep-warm")),
                FetchPolicy.from(own.getConfig("fetch")),
                new LibraryBundler.Settings(
                        own.getInt("compiler.library-files"),
                        own.getBytes("compiler.library-size"),
                        own.getString("compiler.esbuild")));
    }

    public static HostSettings defaults() {
        return from(ConfigFactory.empty());
    }
}
