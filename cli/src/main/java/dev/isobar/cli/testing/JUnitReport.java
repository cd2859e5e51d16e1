package dev.isobar.cli.testing;

import dev.isobar.cli.testing.TestResult.Failed;
import dev.isobar.cli.testing.TestResult.Ignored;
import dev.isobar.cli.testing.TestResult.Passed;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The results as JUnit XML: a suite for each file, and a case for each test. */
final class JUnitReport {
    /** XML 1.0 has no way to write these, not even as references. */
    private static final Pattern NOT_XML =
            Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private static final Pattern LINE = Pattern.compile(":(\\d+):\\d+$");

    private final XMLStreamWriter xml;

    private JUnitReport(XMLStreamWriter xml) {
        this.xml = xml;
    }

    /** Before a run, so that a wrong path is found at once, and a run that breaks off leaves no earlier success. */
    static void clear(Path file) {
        if (file.toString().matches(".*\\.m?[tj]s")) {
            throw new BadInputException(
                    "--junit takes the file to write, such as report.xml, and would replace " + file);
        }
        write(file, List.of());
    }

    static void write(Path file, List<TestResult> results) {
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try (Writer out = Files.newBufferedWriter(file)) {
                new JUnitReport(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out)).document(results);
            }
        } catch (IOException | XMLStreamException e) {
            throw new BadInputException(
                    "Cannot write " + file + ". Give --junit a file in a folder that you can write to", e);
        }
    }

    private void document(List<TestResult> results) throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        group("testsuites", "isobar test", results, 0);
        Map<String, List<TestResult>> byFile = results.stream()
                .collect(Collectors.groupingBy(TestResult::file, LinkedHashMap::new, Collectors.toList()));
        for (var file : byFile.entrySet()) {
            group("testsuite", file.getKey(), file.getValue(), 1);
            for (TestResult test : file.getValue()) {
                testCase(test);
            }
            end(1);
        }
        end(0);
        xml.writeCharacters("\n");
        xml.writeEndDocument();
        xml.flush();
    }

    private void group(String element, String name, List<TestResult> results, int depth) throws XMLStreamException {
        start(element, depth);
        attribute("name", name);
        attribute("tests", results.size());
        attribute("failures", TestResult.count(results, Failed.class));
        attribute("errors", 0);
        attribute("skipped", TestResult.count(results, Ignored.class));
        attribute("time", seconds(results));
    }

    private void testCase(TestResult test) throws XMLStreamException {
        start("testcase", 2);
        attribute("name", test.name());
        attribute("classname", test.file());
        attribute("file", test.file());
        Matcher line = LINE.matcher(test.place());
        if (line.find() && test.place().startsWith(test.file())) {
            attribute("line", line.group(1));
        }
        attribute("time", seconds(List.of(test)));
        switch (test.outcome()) {
            case Passed(List<String> warnings) -> text("system-err", String.join("\n", warnings));
            case Ignored _ -> xml.writeEmptyElement("skipped");
            case Failed failed -> {
                start("failure", 3);
                attribute("message", failed.message().lines().findFirst().orElse(""));
                xml.writeCharacters(legal(failed.withStack()));
                xml.writeEndElement();
            }
        }
        text("system-out", test.outputText());
        xml.writeEndElement();
    }

    private void text(String element, String text) throws XMLStreamException {
        if (!text.isEmpty()) {
            start(element, 3);
            xml.writeCharacters(legal(text));
            xml.writeEndElement();
        }
    }

    private void start(String element, int depth) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
        xml.writeStartElement(element);
    }

    private void end(int depth) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
        xml.writeEndElement();
    }

    private void attribute(String name, Object value) throws XMLStreamException {
        xml.writeAttribute(name, legal(value.toString()));
    }

    private static String seconds(List<TestResult> results) {
        long totalMs =
                results.stream().mapToLong(test -> test.time().toMillis()).sum();
        return BigDecimal.valueOf(totalMs, 3).toPlainString();
    }

    private static String legal(String text) {
        return NOT_XML.matcher(text).replaceAll("\uFFFD");
    }
}
