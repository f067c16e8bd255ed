<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.blocktrack</groupId>
    <artifactId>blocktrack-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>blocktrack-net</artifactId>
  <name>Blocktrack net</name>

  <dependencies>
    <dependency>
      <groupId>org.blocktrack</groupId>
      <artifactId>blocktrack-kernel</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- The JDK has no API that makes a certificate. -->
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk18on</artifactId>
      <version>1.87</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- No bad peer may make a member need more memory. -->
          <argLine>${test.jvm.flags} -Xmx96m -XX:MaxDirectMemorySize=96m -XX:+ExitOnOutOfMemoryError</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
