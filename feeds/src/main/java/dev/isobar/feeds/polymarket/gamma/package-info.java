@NullMarked
package dev.isobar.feeds.polymarket.gamma;

import org.jspecify.annotations.NullMarked;
