/** What an account holds and has done, as strategies, the API and reports read it. */
@NullMarked
package dev.isobar.core.account;

import org.jspecify.annotations.NullMarked;
