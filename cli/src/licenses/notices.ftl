<#--
  Writes a package's third-party notices. A library with several licences is taken under the first
  of them that is named here. The licences in "shared" have one text, in a file of their name. Those
  in "own" have a copyright line, so each group of libraries has a file. A missing file fails the build.
-->
<#assign shared = ["EPL-2.0", "CDDL-1.0", "Apache-2.0"]>
<#assign own = ["BSD", "MIT", "Unicode-3.0"]>
<#assign texts = {}>
<#list dependencyMap as entry>
  <#assign library = entry.getKey()>
  <#assign licence = (shared + own)?filter(name -> entry.getValue()?seq_contains(name))?first>
  <#assign file = shared?seq_contains(licence)?then(licence, library.groupId)>
  <#assign line = "${library.groupId}:${library.artifactId}:${library.version} (${licence})">
  <#assign texts += {file: (texts[file]![]) + [line]}>
</#list>
THIRD-PARTY NOTICES

This package of Prefixmill contains the libraries below. Each group of them is followed by its
licence. Their source code is in Maven Central under these names. The libraries' own NOTICE files,
and the licences of whatever they bundle, are in the META-INF folder of the jar that holds them.

The list of everyday English words is from SCOWL, Copyright 2000-2011 by Kevin Atkinson. Its notices
are in the file dev/prefixmill/text/spelling/english-notice.txt, in the same jar as the list.
<#list texts?keys?sort as file>

====================================================================================================
  <#list texts[file] as line>
${line}
  </#list>
----------------------------------------------------------------------------------------------------
  <#include file + ".txt" parse=false encoding="UTF-8">
</#list>
