package dev.isobar.actors.monitor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.Entry;
import dev.isobar.core.Text;

/** An alert as each kind of target takes it. None may take a user's words for markup or a mention. */
final class AlertBodies {
    /** Discord refuses more than 2,000 characters, and Telegram more than 4,096. */
    private static final int MAX_TEXT = 1_500;

    private AlertBodies() {}

    static String shortened(String text) {
        return text.length() <= MAX_TEXT ? text : Text.cut(text, MAX_TEXT) + "…";
    }

    /** Slack reads {@code text} and Discord {@code content}. */
    static String webhook(Entry.AlertRow alert) {
        String text = alert.text();
        ObjectNode json = Json.object()
                .put("id", alert.id())
                .put("event", alert.kind())
                .put("subject", alert.subject())
                .put("time", alert.timeMs())
                .put("text", text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
                .put("mrkdwn", false)
                .put("content", "```\n" + text.replace('`', '\'') + "\n```");
        json.putObject("allowed_mentions").putArray("parse");
        return json.putRawValue("data", new RawValue(alert.dataJson())).toString();
    }

    /** For {@code sendMessage}. The text is one preformatted block, whose length is in UTF-16 units, as Java's is. */
    static String telegram(Entry.AlertRow alert, String chatId) {
        String text = alert.text().strip();
        ObjectNode json = Json.object().put("chat_id", chatId).put("text", text);
        json.putArray("entities")
                .addObject()
                .put("type", "pre")
                .put("offset", 0)
                .put("length", text.length());
        return json.toString();
    }
}
