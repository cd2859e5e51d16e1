package dev.isobar.simulator.polymarket;

import java.util.List;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Goes wrong in place of one request that posts orders. */
public interface PostFault {
    /** It may run {@code enterOrders}, add it to {@code held} for later, or drop it. */
    HttpResponse answer(Runnable enterOrders, List<Runnable> held);
}
