package dev.isobar.core;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that somebody probably meant. */
public final class Spelling {
    private static final int MAX_CHARS = 200;

    private Spelling() {}

    /**
     * The known name that is nearest to the word, if one is near: a slip in every third letter at most. Letter case,
     * dashes and underscores do not count. Of equally near names, the first wins.
     */
    public static Optional<String> closest(String word, Collection<String> known) {
        if (word.length() > MAX_CHARS) {
            return Optional.empty();
        }
        String typed = plain(word);
        String best = null;
        int fewestSlips = Integer.MAX_VALUE;
        for (String name : known) {
            String meant = plain(name);
            int slips = slips(typed, meant);
            if (slips < fewestSlips && slips <= Math.max(typed.length(), meant.length()) / 3) {
                best = name;
                fewestSlips = slips;
            }
        }
        return Optional.ofNullable(best);
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }

    /** How many letters must be added, dropped, replaced, or swapped with a neighbour. */
    private static int slips(String typed, String meant) {
        int[][] cost = new int[typed.length() + 1][meant.length() + 1];
        for (int i = 0; i <= typed.length(); i++) {
            for (int j = 0; j <= meant.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (typed.charAt(i - 1) == meant.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && typed.charAt(i - 1) == meant.charAt(j - 2)
                        && typed.charAt(i - 2) == meant.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[typed.length()][meant.length()];
    }
}
