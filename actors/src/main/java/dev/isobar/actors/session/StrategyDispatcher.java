package dev.isobar.actors.session;

import com.typesafe.config.Config;
import dev.isobar.actors.threads.StrategyThreads;
import java.util.concurrent.ThreadFactory;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;

/** Puts {@link StrategyThreads} under a Pekko dispatcher. conf/isobar.conf names this class, and so may users' copies of it, so it must not move. */
public final class StrategyDispatcher extends ExecutorServiceConfigurator {
    private final int spareThreads;

    public StrategyDispatcher(Config config, DispatcherPrerequisites prerequisites) {
        super(config, prerequisites);
        this.spareThreads = config.getInt("spare-threads");
    }

    @Override
    public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory pekkoThreads) {
        // Pekko's handler ends the JVM on a fatal error, so that no session goes on from a half-finished step.
        Thread.UncaughtExceptionHandler onFatal =
                pekkoThreads.newThread(() -> {}).getUncaughtExceptionHandler();
        int cores = Runtime.getRuntime().availableProcessors();
        return () -> new StrategyThreads(cores, cores + spareThreads, onFatal);
    }
}
