<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.centralitystream</groupId>
    <artifactId>centrality-stream</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>centrality-bench</artifactId>
  <description>The bench command and the JMH benchmarks.</description>

  <dependencies>
    <dependency>
      <groupId>io.centralitystream</groupId>
      <artifactId>centrality-job</artifactId>
    </dependency>
  </dependencies>
</project>
