package dev.isobar.core.strategy;

public enum LogLevel {
    DEBUG,
    INFO,
    WARN,
    ERROR
}
