<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes>
   <node id="a.1"><coordinates><x>0.0</x><y>1.5</y></coordinates></node>
   <node id="b"/>
   <node id="c"/>
  </nodes>
  <links>
   <link id="L1"><source>a.1</source><target>b</target>
    <preInstalledModule><capacity>2.5</capacity></preInstalledModule>
    <additionalModules><addModule><capacity>1</capacity></addModule></additionalModules></link>
   <link id="L2"><source>b</source><target>c</target>
    <additionalModules><addModule><capacity>4800</capacity></addModule>
     <addModule><capacity>1200</capacity></addModule></additionalModules></link>
   <link id="L3"><source>c</source><target>a.1</target>
    <preInstalledModule><capacity>3</capacity></preInstalledModule></link>
   <link id="L4"><source>c</source><target>a.1</target>
    <additionalModules><addModule><capacity>4</capacity></addModule></additionalModules></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>a.1</source><target>b</target><demandValue>3</demandValue>
   <admissiblePaths>
    <admissiblePath id="P_0"><linkId>L1</linkId></admissiblePath>
    <admissiblePath id="P_1"><linkId>L3</linkId><linkId>L2</linkId></admissiblePath>
   </admissiblePaths></demand>
  <demand id="D2"><source>b</source><target>a.1</target><demandValue>4</demandValue>
   <maxPathLength>2</maxPathLength></demand>
 </demands>
</network>
