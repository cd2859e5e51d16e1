package dev.isobar.api.release;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.PropertyWriter;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Every name, kind and constant that a mapper can write for a type. It holds no name of ours that is not stored. */
final class Outline {
    private final ObjectMapper mapper;
    private final SerializerProvider serializers;
    private final Map<JavaType, String> firstSeenAt = new HashMap<>();
    private final StringBuilder text = new StringBuilder();

    private Outline(ObjectMapper mapper) {
        this.mapper = mapper;
        this.serializers = mapper.getSerializerProviderInstance();
    }

    static String of(ObjectMapper mapper, Class<?> type) {
        Outline outline = new Outline(mapper);
        try {
            outline.value("", "$", "$", mapper.constructType(type));
        } catch (JsonMappingException e) {
            throw new UncheckedIOException(e);
        }
        return outline.text.toString();
    }

    private void value(String indent, String name, String path, JavaType type) throws JsonMappingException {
        if (type.isContainerType()) {
            String brackets = type.isMapLikeType() ? "{}" : "[]";
            value(indent, name + brackets, path + brackets, type.getContentType());
            return;
        }
        if (!type.isAbstract() && serializers.findValueSerializer(type) instanceof StdDelegatingSerializer converting) {
            value(
                    indent,
                    name,
                    path,
                    mapper.constructType(converting.getDelegatee().handledType()));
            return;
        }
        text.append(indent).append(name);
        TypeSerializer kinds = serializers.findTypeSerializer(type);
        if (type.isEnumType()) {
            List<String> constants = Stream.of(type.getRawClass().getEnumConstants())
                    .map(constant -> mapper.convertValue(constant, String.class))
                    .sorted()
                    .toList();
            text.append(": ").append(String.join(" | ", constants)).append('\n');
        } else if (kinds == null && !(serializers.findValueSerializer(type) instanceof BeanSerializerBase)) {
            text.append(": ").append(type.getRawClass().getSimpleName()).append('\n');
        } else if (firstSeenAt.putIfAbsent(type, path) != null) {
            text.append(": as ").append(firstSeenAt.get(type)).append('\n');
        } else if (kinds == null) {
            text.append('\n');
            fields(indent + "  ", path, type.getRawClass());
        } else {
            text.append('\n');
            for (Map.Entry<String, Class<?>> kind : kindsOf(type, kinds).entrySet()) {
                text.append("%s  %s = %s\n".formatted(indent, kinds.getPropertyName(), kind.getKey()));
                fields(indent + "    ", path + "<" + kind.getKey() + ">", kind.getValue());
            }
        }
    }

    private Map<String, Class<?>> kindsOf(JavaType type, TypeSerializer kinds) {
        var config = mapper.getSerializationConfig();
        Map<String, Class<?>> byName = new TreeMap<>();
        mapper
                .getSubtypeResolver()
                .collectAndResolveSubtypesByClass(
                        config, config.introspectClassAnnotations(type).getClassInfo())
                .stream()
                .filter(kind -> !kind.getType().isInterface())
                .forEach(kind ->
                        byName.put(kinds.getTypeIdResolver().idFromValueAndType(null, kind.getType()), kind.getType()));
        return byName;
    }

    private void fields(String indent, String path, Class<?> type) throws JsonMappingException {
        List<PropertyWriter> fields = new ArrayList<>();
        serializers.findValueSerializer(type).properties().forEachRemaining(fields::add);
        fields.sort(Comparator.comparing(PropertyWriter::getName));
        for (PropertyWriter field : fields) {
            value(indent, field.getName(), path + "." + field.getName(), field.getType());
        }
    }
}
