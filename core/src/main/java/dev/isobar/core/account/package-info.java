@NullMarked
package dev.isobar.core.account;

import org.jspecify.annotations.NullMarked;
