package dev.isobar.core.session;

import dev.isobar.core.strategy.Reply;
import java.util.List;

/** The market news that the session saw from {@code fromMs} on, in its commits before {@code beforeStep}. */
public record PastInputs(long requestId, long fromMs, long beforeStep, List<Batch> batches)
        implements Reply.ForBackfill {}
