package dev.isobar.cli;

import com.typesafe.config.Config;
import dev.isobar.actors.Json;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.polymarket.clob.Preflight;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "preflight",
        description = "Checks that the Polymarket wallet could trade from here. It places no order.")
final class PreflightCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private ConfigOption configFile;

    @Override
    public Integer call() {
        Config config = configFile.local();
        FeedSettings settings = FeedSettings.from(config);
        ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), "preflight", config);
        try {
            List<Preflight.Finding> findings = new Preflight(system, settings).run();
            findings.forEach(finding -> spec.commandLine()
                    .getOut()
                    .printf(
                            "%-4s  %-11s  %s%n",
                            Json.word(finding.grade()), finding.check(), Terminal.plain(finding.detail())));
            return findings.stream().anyMatch(finding -> finding.grade() == Preflight.Grade.FAIL) ? Main.FAILED : 0;
        } finally {
            system.terminate();
        }
    }
}
