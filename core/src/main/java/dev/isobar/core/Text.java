package dev.isobar.core;

/** Text from a strategy or a user, made fit to be stored. */
public final class Text {
    private static final int REPLACEMENT = 0xFFFD;

    private Text() {}

    /** At most so many UTF-16 units, ending between two characters. */
    public static String cut(String text, int maxChars) {
        if (text.length() <= maxChars) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(maxChars - 1)) ? maxChars - 1 : maxChars);
    }

    /** JavaScript allows half of a surrogate pair, and UTF-8 does not. Each becomes U+FFFD. */
    public static String wellFormed(String text) {
        if (isWellFormed(text)) {
            return text;
        }
        StringBuilder whole = new StringBuilder(text.length());
        text.codePoints().forEach(point -> whole.appendCodePoint(isHalfOfAPair(point) ? REPLACEMENT : point));
        return whole.toString();
    }

    /** A plain loop, since every commit and every log line is checked. */
    public static boolean isWellFormed(String text) {
        int at = 0;
        while (at < text.length()) {
            int point = text.codePointAt(at);
            if (isHalfOfAPair(point)) {
                return false;
            }
            at += Character.charCount(point);
        }
        return true;
    }

    public static boolean isHalfOfAPair(int codePoint) {
        return codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    }
}
