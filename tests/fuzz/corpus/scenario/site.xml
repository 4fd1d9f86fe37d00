<?xml version="1.0"?>
<WindField><Angles>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="7" k="2" omega="0.04"/>
<angle c="9" k="2" omega="0.08" theta="345"/>
</Angles><Obstacles><obstacle xmin="10" ymin="20" xmax="300" ymax="400"/></Obstacles>
<Parameters><Width>900</Width><Height>800</Height><NTurbines>2</NTurbines><WakeFreeEnergy>7e3</WakeFreeEnergy></Parameters></WindField>
