package dev.isobar.host.compile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * A message to or from esbuild in its service mode, which its own JavaScript API uses. Numbers have 32 bits and are
 * little-endian, and a length goes before each packet, text and list. The format belongs to one version of esbuild.
 */
record EsbuildPacket(int id, boolean isRequest, JsonNode value) {
    private static final int NULL = 0;
    private static final int BOOLEAN = 1;
    private static final int NUMBER = 2;
    private static final int TEXT = 3;
    private static final int BYTES = 4;
    private static final int LIST = 5;
    private static final int OBJECT = 6;

    private static final int MAX_BYTES = 256 << 20;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    static byte[] readFrame(DataInputStream in) throws IOException {
        int length = Integer.reverseBytes(in.readInt());
        if (length < 0 || length > MAX_BYTES) {
            throw new IOException("it sent a packet of over " + MAX_BYTES + " bytes");
        }
        byte[] frame = new byte[length];
        in.readFully(frame);
        return frame;
    }

    static EsbuildPacket read(DataInputStream in) throws IOException {
        ByteBuffer frame = ByteBuffer.wrap(readFrame(in)).order(ByteOrder.LITTLE_ENDIAN);
        int head = frame.getInt();
        return new EsbuildPacket(head >>> 1, (head & 1) == 0, decode(frame));
    }

    void write(OutputStream out) throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        writeNumber(frame, (id << 1) | (isRequest ? 0 : 1));
        encode(frame, value);
        writeBytes(out, frame.toByteArray());
        out.flush();
    }

    private static JsonNode decode(ByteBuffer in) throws IOException {
        return switch (in.get()) {
            case NULL -> NODES.nullNode();
            case BOOLEAN -> NODES.booleanNode(in.get() != 0);
            case NUMBER -> NODES.numberNode(in.getInt());
            case TEXT -> NODES.textNode(new String(readBytes(in), StandardCharsets.UTF_8));
            case BYTES -> NODES.binaryNode(readBytes(in));
            case LIST -> {
                ArrayNode list = NODES.arrayNode();
                for (int left = in.getInt(); left > 0; left--) {
                    list.add(decode(in));
                }
                yield list;
            }
            case OBJECT -> {
                ObjectNode object = NODES.objectNode();
                for (int left = in.getInt(); left > 0; left--) {
                    object.set(new String(readBytes(in), StandardCharsets.UTF_8), decode(in));
                }
                yield object;
            }
            default -> throw new IOException("it sent a value of an unknown kind");
        };
    }

    private static void encode(OutputStream out, JsonNode value) throws IOException {
        switch (value.getNodeType()) {
            case NULL, MISSING -> out.write(NULL);
            case BOOLEAN -> out.write(new byte[] {BOOLEAN, (byte) value.asInt()});
            case NUMBER -> {
                out.write(NUMBER);
                writeNumber(out, value.intValue());
            }
            case STRING -> {
                out.write(TEXT);
                writeBytes(out, value.textValue().getBytes(StandardCharsets.UTF_8));
            }
            case BINARY -> {
                out.write(BYTES);
                writeBytes(out, ((BinaryNode) value).binaryValue());
            }
            case ARRAY -> {
                out.write(LIST);
                writeNumber(out, value.size());
                for (JsonNode item : value) {
                    encode(out, item);
                }
            }
            case OBJECT -> {
                out.write(OBJECT);
                writeNumber(out, value.size());
                for (var field : value.properties()) {
                    writeBytes(out, field.getKey().getBytes(StandardCharsets.UTF_8));
                    encode(out, field.getValue());
                }
            }
            case POJO -> throw new IllegalArgumentException("Not JSON: " + value);
        }
    }

    private static byte[] readBytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }

    private static void writeBytes(OutputStream out, byte[] bytes) throws IOException {
        writeNumber(out, bytes.length);
        out.write(bytes);
    }

    private static void writeNumber(OutputStream out, int number) throws IOException {
        out.write(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(number)
                .array());
    }
}
