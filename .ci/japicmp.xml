<?xml version="1.0" encoding="UTF-8"?>
<!-- japicmp:cmp -Dold=JAR -Dnew=JAR fails on any change that breaks code written against the old jar. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.blocktrack</groupId>
  <artifactId>blocktrack-compatibility</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <build>
    <directory>${reports}</directory>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersion>
            <file>
              <path>${old}</path>
            </file>
          </oldVersion>
          <newVersion>
            <file>
              <path>${new}</path>
            </file>
          </newVersion>
          <parameter>
            <excludes>
              <exclude>org.blocktrack.internal</exclude>
              <exclude>org.blocktrack.model.internal</exclude>
              <!-- Public in the class file, but nested in a type that no host could name. -->
              <exclude>org.blocktrack.Source$Problem</exclude>
            </excludes>
            <!-- Such as Spark's, which the estimators extend. -->
            <ignoreMissingClasses>true</ignoreMissingClasses>
            <skipPomModules>false</skipPomModules>
            <onlyModified>true</onlyModified>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
