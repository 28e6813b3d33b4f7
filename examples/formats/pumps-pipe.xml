<?xml version="1.0" encoding="ISO-8859-1"?>
<pnml>
  <net id="pumps" type="P/T net">
    <token id="Default" enabled="true"/>
    <definition id="mu" name="mu" expression="2.0" defType="real"/>
    <place id="P0"><name><value>Up</value></name>
      <initialMarking><value>Default,2</value></initialMarking><capacity><value>0</value></capacity></place>
    <place id="P1"><name><value>Down</value></name><capacity><value>2</value></capacity></place>
    <transition id="T0"><name><value>fail</value></name>
      <rate><value>0.25*#(Up)</value></rate><timed><value>true</value></timed></transition>
    <transition id="T1"><name><value>repair</value></name>
      <rate><value>1.0</value></rate><timed><value>true</value></timed>
      <toolspecific tool="PIPE" version="5" rateDefinition="mu"/></transition>
    <arc id="a0" source="P0" target="T0"><inscription><value>Default,1</value></inscription></arc>
    <arc id="a1" source="T0" target="P1"><inscription><value>1</value></inscription></arc>
    <arc id="a2" source="P1" target="T1"><arcpath id="0" x="1" y="1"/><type value="normal"/></arc>
    <arc id="a3" source="T1" target="P0"/>
  </net>
</pnml>
