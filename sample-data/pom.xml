<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.prefixmill</groupId>
    <artifactId>prefixmill</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>sample-data</artifactId>
  <description>The generated search log of an invented shop.</description>
</project>
