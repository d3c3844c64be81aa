/**
 * The English zone names of JDK 17, which differ from Intl's. A line holds the short standard, summer and
 * generic names, the long ones likewise, and the zones that bear them. `~` stands for the long generic name
 * without " Time". A name is read as the first zone of the first line that has it.
 */
export const ZONE_NAME_TABLE = `\
CLT|CLST|CLT|~ Time|~ Summer Time|Chile Time|Antarctica/Palmer
CET|CEST|CET|~ Standard Time|~ Summer Time|Central European Time|Europe/Paris Africa/Algiers Africa/Ceuta Africa/Tunis Arctic/Longyearbyen Atlantic/Jan_Mayen Europe/Amsterdam Europe/Andorra Europe/Belgrade Europe/Berlin Europe/Bratislava Europe/Brussels Europe/Budapest Europe/Busingen Europe/Copenhagen Europe/Gibraltar Europe/Ljubljana Europe/Luxembourg Europe/Madrid Europe/Malta Europe/Monaco Europe/Oslo Europe/Podgorica Europe/Prague Europe/Rome Europe/San_Marino Europe/Sarajevo Europe/Skopje Europe/Stockholm Europe/Tirane Europe/Vaduz Europe/Vatican Europe/Vienna Europe/Warsaw Europe/Zagreb Europe/Zurich Poland
EET|EEST|EET|~ Standard Time|~ Summer Time|Eastern European Time|Europe/Bucharest Africa/Cairo Africa/Tripoli Asia/Amman Asia/Beirut Asia/Damascus Asia/Gaza Asia/Hebron Asia/Nicosia Egypt Europe/Athens Europe/Chisinau Europe/Helsinki Europe/Kaliningrad Europe/Kiev Europe/Kyiv Europe/Mariehamn Europe/Nicosia Europe/Riga Europe/Sofia Europe/Tallinn Europe/Tiraspol Europe/Uzhgorod Europe/Vilnius Europe/Zaporozhye Libya
MSK|MSD|MT|~ Standard Time|~ Summer Time|Moscow Time|Europe/Moscow Europe/Minsk Europe/Simferopol W-SU
WET|WEST|WET|~ Standard Time|~ Summer Time|Western European Time|Atlantic/Canary Atlantic/Faeroe Atlantic/Faroe Atlantic/Madeira Europe/Lisbon Portugal
AQTT|AQTST|AQTT|West Kazakhstan Time|~ Summer Time|Aqtobe Time|Asia/Aqtobe
AWST|AWDT|AWT|Australian Western Standard Time|Australian Western Daylight Time|Western Australia Time|Australia/Perth Australia/West
ACT|ACST|ACT|~ Standard Time|~ Summer Time|Acre Time|America/Rio_Branco America/Eirunepe America/Porto_Acre Brazil/Acre
AMT|AMST|AMT|~ Standard Time|~ Summer Time|Amazon Time|America/Manaus America/Boa_Vista America/Campo_Grande America/Cuiaba America/Porto_Velho Brazil/West
AST|ADT|AT|~ Standard Time|~ Daylight Time|Atlantic Time|America/Halifax America/Anguilla America/Antigua America/Aruba America/Barbados America/Blanc-Sablon America/Curacao America/Dominica America/Glace_Bay America/Goose_Bay America/Grenada America/Guadeloupe America/Kralendijk America/Lower_Princes America/Marigot America/Martinique America/Moncton America/Montserrat America/Port_of_Spain America/Puerto_Rico America/Santo_Domingo America/St_Barthelemy America/St_Kitts America/St_Lucia America/St_Thomas America/St_Vincent America/Thule America/Tortola America/Virgin Atlantic/Bermuda Canada/Atlantic SystemV/AST4 SystemV/AST4ADT
BST|BST|BT|~ Standard Time|~ Daylight Time|Bougainville Time|Pacific/Bougainville
CST|CDT|CT|~ Standard Time|~ Daylight Time|Central Time|America/Chicago America/Bahia_Banderas America/Belize America/Chihuahua America/Costa_Rica America/El_Salvador America/Guatemala America/Indiana/Knox America/Indiana/Tell_City America/Knox_IN America/Managua America/Matamoros America/Menominee America/Merida America/Mexico_City America/Monterrey America/North_Dakota/Beulah America/North_Dakota/Center America/North_Dakota/New_Salem America/Ojinaga America/Rainy_River America/Rankin_Inlet America/Regina America/Resolute America/Swift_Current America/Tegucigalpa America/Winnipeg CST6CDT Canada/Central Canada/Saskatchewan Mexico/General SystemV/CST6 SystemV/CST6CDT US/Central US/Indiana-Starke
GMT|GMT|GMT|~ Time|~ Time|Greenwich Mean Time|GMT Africa/Abidjan Africa/Bamako Africa/Banjul Africa/Bissau Africa/Conakry Africa/Dakar Africa/Freetown Africa/Lome Africa/Monrovia Africa/Nouakchott Africa/Ouagadougou Africa/Sao_Tome Africa/Timbuktu America/Danmarkshavn Atlantic/Reykjavik Atlantic/St_Helena Etc/GMT Etc/GMT+0 Etc/GMT-0 Etc/GMT0 Etc/Greenwich GMT0 Greenwich Iceland
GST|GDT|GT|~ Time|~ Daylight Time|South Georgia Time|Atlantic/South_Georgia
PST|PDT|PT|~ Standard Time|~ Daylight Time|Pacific Time|America/Los_Angeles America/Ensenada America/Tijuana America/Vancouver Canada/Pacific Mexico/BajaNorte PST8PDT SystemV/PST8PDT US/Pacific
CAT|CAST|CAT|~ Time|~n Summer Time|Central Africa Time|Africa/Maputo Africa/Blantyre Africa/Bujumbura Africa/Gaborone Africa/Harare Africa/Juba Africa/Khartoum Africa/Kigali Africa/Lubumbashi Africa/Lusaka
EAST|EASST|EAST|~ Standard Time|~ Summer Time|Easter Island Time|Pacific/Easter Chile/EasterIsland
MST|MDT|MT|~ Standard Time|~ Daylight Time|Mountain Time|America/Denver America/Boise America/Cambridge_Bay America/Ciudad_Juarez America/Creston America/Dawson America/Dawson_Creek America/Edmonton America/Fort_Nelson America/Inuvik America/Phoenix America/Shiprock America/Whitehorse America/Yellowknife Canada/Mountain Canada/Yukon MST7MDT Navajo SystemV/MST7 SystemV/MST7MDT US/Arizona US/Mountain
WAT|WAST|WAT|~ Standard Time|~ Summer Time|West Africa Time|Africa/Lagos Africa/Bangui Africa/Brazzaville Africa/Douala Africa/Kinshasa Africa/Libreville Africa/Luanda Africa/Malabo Africa/Ndjamena Africa/Niamey Africa/Porto-Novo
AKST|AKDT|AKT|~ Standard Time|~ Daylight Time|Alaska Time|America/Juneau America/Anchorage America/Metlakatla America/Nome America/Sitka America/Yakutat SystemV/YST9YDT US/Alaska
IST|IDT|IT|~ Standard Time|~ Daylight Time|India Time|Asia/Kolkata Asia/Calcutta Asia/Colombo
HST|HDT|HST|~ Standard Time|~ Daylight Time|Hawaii-Aleutian Time|Pacific/Honolulu SystemV/HST10 US/Hawaii
ULAT|ULAST|ULAT|~ Standard Time|~ Summer Time|Ulaanbaatar Time|Asia/Ulaanbaatar Asia/Ulan_Bator
GAMT|GAMST|GAMT|~ Time|~ Summer Time|Gambier Time|Pacific/Gambier
PST|PDT|PT|~ Time|~ Daylight Time|Pitcairn Time|Pacific/Pitcairn
ALMT|ALMST|ALMT|East Kazakhstan Time|~ Summer Time|Alma-Ata Time|Asia/Almaty
ACST|ACDT|ACT|Australian Central Standard Time|Australian Central Daylight Time|Central Australia Time|Australia/Adelaide Australia/Broken_Hill Australia/Darwin Australia/North Australia/South Australia/Yancowinna
ACWST|ACWDT|ACWT|~ Standard Time|~ Daylight Time|Australian Central Western Time|Australia/Eucla
AEST|AEDT|AET|Australian Eastern Standard Time|Australian Eastern Daylight Time|Eastern Australia Time|Australia/Sydney Antarctica/Macquarie Australia/ACT Australia/Brisbane Australia/Canberra Australia/Currie Australia/Hobart Australia/Lindeman Australia/Melbourne Australia/NSW Australia/Queensland Australia/Tasmania Australia/Victoria
AFT|AFST|AFT|~ Time|~ Summer Time|Afghanistan Time|Asia/Kabul
AKST|AKST|AKST|~ Time|~ Time|Gambier Time|SystemV/YST9
AMT|AMST|AMT|~ Standard Time|~ Summer Time|Armenia Time|Asia/Yerevan
ANAT|ANAST|ANAT|~ Standard Time|~ Summer Time|Anadyr Time|Asia/Anadyr
AQTT|AQTST|AQTT|West Kazakhstan Time|~ Summer Time|Aqtau Time|Asia/Aqtau
ART|ARST|ART|~ Standard Time|~ Summer Time|Argentina Time|America/Argentina/Buenos_Aires America/Argentina/Catamarca America/Argentina/ComodRivadavia America/Argentina/Cordoba America/Argentina/Jujuy America/Argentina/La_Rioja America/Argentina/Mendoza America/Argentina/Rio_Gallegos America/Argentina/Salta America/Argentina/San_Juan America/Argentina/San_Luis America/Argentina/Tucuman America/Argentina/Ushuaia America/Buenos_Aires America/Catamarca America/Cordoba America/Jujuy America/Mendoza America/Rosario
AST|ADT|AT|~ Standard Time|~ Daylight Time|Arabian Time|Asia/Riyadh Asia/Aden Asia/Baghdad Asia/Bahrain Asia/Kuwait Asia/Qatar
AWST|AWDT|AWT|Casey Time|~ Daylight Time|Australian Western Time|Antarctica/Casey
AZOT|AZOST|AZOT|~ Standard Time|~ Summer Time|Azores Time|Atlantic/Azores
AZT|AZST|AZT|~ Standard Time|~ Summer Time|Azerbaijan Time|Asia/Baku
BDT|BDST|BDT|~ Standard Time|~ Summer Time|Bangladesh Time|Asia/Dhaka Asia/Dacca
BNT|BNST|BNT|~ Darussalam Time|~ Summer Time|Brunei Time|Asia/Brunei
BOT|BOST|BOT|~ Time|~ Summer Time|Bolivia Time|America/La_Paz
BRT|BRST|BRT|~ Standard Time|~ Summer Time|Brasilia Time|America/Sao_Paulo America/Araguaina America/Bahia America/Belem America/Fortaleza America/Maceio America/Recife America/Santarem Brazil/East
BTT|BTST|BTT|~ Time|~ Summer Time|Bhutan Time|Asia/Thimphu Asia/Thimbu
CAT|WAT|CAT|Central Africa Time|Western African Time|Central African Time|Africa/Windhoek
CCT|CCST|CCT|~ Time|~ Summer Time|Cocos Islands Time|Indian/Cocos
CET|CEST|CET|~ Time|~ Summer Time|Central European Time|CET
CHAST|CHADT|CHAT|~ Standard Time|~ Daylight Time|Chatham Time|Pacific/Chatham NZ-CHAT
CHOT|CHOST|CHOT|~ Standard Time|~ Summer Time|Ulaanbaatar Time|Asia/Choibalsan
CHUT|CHUST|CHUT|~ Time|~ Summer Time|Chuuk Time|Pacific/Chuuk Pacific/Truk Pacific/Yap
CKT|CKHST|CKT|~ Standard Time|~ Half Summer Time|Cook Islands Time|Pacific/Rarotonga
CLT|CLST|CLT|~ Standard Time|~ Summer Time|Chile Time|America/Santiago Chile/Continental
COT|COST|COT|~ Standard Time|~ Summer Time|Colombia Time|America/Bogota
CST|CDT|CT|~ Standard Time|~ Daylight Time|China Time|Asia/Shanghai Asia/Chongqing Asia/Chungking Asia/Harbin Asia/Macao Asia/Macau PRC
CST|CDT|CT|~ Standard Time|~ Daylight Time|Cuba Time|America/Havana Cuba
CST|CDT|CT|~ Standard Time|~ Daylight Time|Taipei Time|Asia/Taipei
CVT|CVST|CVT|~ Standard Time|~ Summer Time|Cape Verde Time|Atlantic/Cape_Verde
CXT|CXST|CIT|~ Time|~ Summer Time|Christmas Island Time|Indian/Christmas
ChST|ChDT|ChT|~ Standard Time|~ Daylight Time|Chamorro Time|Pacific/Guam Pacific/Saipan
DAVT|DAVST|DAVT|~ Time|~ Summer Time|Davis Time|Antarctica/Davis
DDUT|DDUST|DDUT|Dumont-d’Urville Time|~ Summer Time|Dumont-d'Urville Time|Antarctica/DumontDUrville
EAT|EAST|EAT|East Africa Time|~n Summer Time|Eastern Africa Time|Africa/Nairobi Africa/Addis_Ababa Africa/Asmara Africa/Asmera Africa/Dar_es_Salaam Africa/Djibouti Africa/Kampala Africa/Mogadishu Indian/Antananarivo Indian/Comoro Indian/Mayotte
ECT|ECST|ECT|~ Time|~ Summer Time|Ecuador Time|America/Guayaquil
EET|EEST|EET|~ Time|~ Summer Time|Eastern European Time|Asia/Famagusta EET
EGT|EGST|EGT|~ Standard Time|~ Summer Time|East Greenland Time|America/Scoresbysund
EST|EDT|ET|~ Standard Time|~ Daylight Time|Eastern Time|America/New_York America/Atikokan America/Cancun America/Cayman America/Coral_Harbour America/Detroit America/Fort_Wayne America/Grand_Turk America/Indiana/Indianapolis America/Indiana/Marengo America/Indiana/Petersburg America/Indiana/Vevay America/Indiana/Vincennes America/Indiana/Winamac America/Indianapolis America/Iqaluit America/Jamaica America/Kentucky/Louisville America/Kentucky/Monticello America/Louisville America/Montreal America/Nassau America/Nipigon America/Panama America/Pangnirtung America/Port-au-Prince America/Thunder_Bay America/Toronto Canada/Eastern EST5EDT Jamaica SystemV/EST5 SystemV/EST5EDT US/East-Indiana US/Eastern US/Michigan
FJT|FJST|FJT|~ Standard Time|~ Summer Time|Fiji Time|Pacific/Fiji
FKT|FKST|FKT|~ Standard Time|~ Summer Time|Falkland Islands Time|Atlantic/Stanley
FNT|FNST|FNT|~ Standard Time|~ Summer Time|Fernando de Noronha Time|America/Noronha Brazil/DeNoronha
GALT|GALST|GALT|~ Time|~ Summer Time|Galapagos Time|Pacific/Galapagos
GET|GEST|GET|~ Standard Time|~ Summer Time|Georgia Time|Asia/Tbilisi
GFT|GFST|GFT|~ Time|~ Summer Time|French Guiana Time|America/Cayenne
GILT|GILST|GILT|Gilbert Islands Time|~ Summer Time|Gilbert Is. Time|Pacific/Tarawa
GMT|BST|BT|Greenwich Mean Time|~ Summer Time|British Time|Europe/Belfast Europe/Guernsey Europe/Isle_of_Man Europe/Jersey Europe/London GB GB-Eire
GMT|CEST|ATT|Greenwich Mean Time|Central European Summer Time|Troll Time|Antarctica/Troll
GMT|GHST|GMT|Greenwich Mean Time|Ghana Summer Time|Ghana Mean Time|Africa/Accra
GMT|IST|IT|Greenwich Mean Time|~ Standard Time|Irish Time|Eire Europe/Dublin
GMT+04:00|GMT+04:00|GMT+04:00|~ Standard Time|~ Standard Time|Astrakhan Time|Europe/Astrakhan
GMT+04:00|GMT+04:00|GMT+04:00|~ Standard Time|~ Standard Time|Saratov Time|Europe/Saratov
GMT+04:00|GMT+04:00|GMT+04:00|~ Standard Time|~ Standard Time|Ulyanovsk Time|Europe/Ulyanovsk
GMT+05:00|GMT+05:00|GMT+05:00|West Kazakhstan Time|~ Daylight Time|Atyrau Time|Asia/Atyrau
GMT+07:00|GMT+07:00|GMT+07:00|~ Standard Time|~ Daylight Time|Barnaul Time|Asia/Barnaul
GMT+07:00|GMT+07:00|GMT+07:00|~ Standard Time|~ Daylight Time|Tomsk Time|Asia/Tomsk
GMT+13:00|GMT+13:00|GMT+13:00|~ Standard Time|~ Daylight Time|Kanton Time|Pacific/Kanton
GMT-03:00|GMT-03:00|GMT-03:00|~ Standard Time|~ Standard Time|Punta Arenas Time|America/Punta_Arenas
GST|GDT|GT|~ Standard Time|~ Daylight Time|Gulf Time|Asia/Dubai Asia/Muscat
GYT|GYST|GYT|~ Time|~ Summer Time|Guyana Time|America/Guyana
HAST|HADT|HAT|~ Standard Time|~ Daylight Time|Hawaii-Aleutian Time|America/Adak America/Atka Pacific/Johnston US/Aleutian
HKT|HKST|HKT|~ Standard Time|~ Summer Time|Hong Kong Time|Asia/Hong_Kong Hongkong
HOVT|HOVST|HOVT|~ Standard Time|~ Summer Time|Hovd Time|Asia/Hovd
ICT|ICST|ICT|~ Time|~ Summer Time|Indochina Time|Asia/Bangkok Asia/Ho_Chi_Minh Asia/Phnom_Penh Asia/Saigon Asia/Vientiane
IOT|IOST|IOT|Indian Ocean Time|~ Summer Time|Indian Ocean Territory Time|Indian/Chagos
IRKT|IRKST|IRKT|~ Standard Time|~ Summer Time|Irkutsk Time|Asia/Irkutsk
IRST|IRDT|IRT|~ Standard Time|~ Daylight Time|Iran Time|Asia/Tehran Iran
IST|IDT|IT|~ Standard Time|~ Daylight Time|Israel Time|Asia/Jerusalem Asia/Tel_Aviv Israel
JST|JDT|JT|~ Standard Time|~ Daylight Time|Japan Time|Asia/Tokyo Japan
KGT|KGST|KGT|Kyrgyzstan Time|~ Summer Time|Kirgizstan Time|Asia/Bishkek
KOST|KOSST|KOST|~ Time|~ Summer Time|Kosrae Time|Pacific/Kosrae
KRAT|KRAST|KRAT|~ Standard Time|~ Summer Time|Krasnoyarsk Time|Asia/Krasnoyarsk Asia/Novokuznetsk
KST|KDT|KT|~ Standard Time|~ Daylight Time|Korean Time|Asia/Seoul Asia/Pyongyang ROK
LHST|LHDT|LHT|~ Standard Time|~ Daylight Time|Lord Howe Time|Australia/Lord_Howe Australia/LHI
LINT|LINST|LINT|Line Islands Time|~ Summer Time|Line Is. Time|Pacific/Kiritimati
MAGT|MAGST|MAGT|~ Standard Time|~ Summer Time|Magadan Time|Asia/Magadan
MART|MARST|MART|~ Time|~ Summer Time|Marquesas Time|Pacific/Marquesas
MAWT|MAWST|MAWT|~ Time|~ Summer Time|Mawson Time|Antarctica/Mawson
MET|MEST|MET|~ Time|~ Summer Time|Middle Europe Time|MET
MHT|MHST|MHT|~ Time|~ Summer Time|Marshall Islands Time|Kwajalein Pacific/Kwajalein Pacific/Majuro
MMT|MMST|MMT|~ Time|~ Summer Time|Myanmar Time|Asia/Yangon Asia/Rangoon
MSK|MSD|MT|~ Standard Time|~ Daylight Time|Moscow Time|Europe/Kirov
MSK|MSD|MT|~ Standard Time|~ Summer Time|Volgograd Time|Europe/Volgograd
MST|MDT|MT|~ Standard Time|~ Daylight Time|Mexican Pacific Time|America/Mazatlan America/Hermosillo Mexico/BajaSur
MUT|MUST|MUT|~ Standard Time|~ Summer Time|Mauritius Time|Indian/Mauritius
MVT|MVST|MVT|~ Time|~ Summer Time|Maldives Time|Indian/Maldives
MYT|MYST|MYT|~ Time|~ Summer Time|Malaysia Time|Asia/Kuching Asia/Kuala_Lumpur
NCT|NCST|NCT|~ Standard Time|~ Summer Time|New Caledonia Time|Pacific/Noumea
NFT|NFST|NFT|~ Standard Time|~ Daylight Time|Norfolk Island Time|Pacific/Norfolk
NOVT|NOVST|NOVT|~ Standard Time|~ Summer Time|Novosibirsk Time|Asia/Novosibirsk
NPT|NPST|NPT|~ Time|~ Summer Time|Nepal Time|Asia/Kathmandu Asia/Katmandu
NRT|NRST|NRT|~ Time|~ Summer Time|Nauru Time|Pacific/Nauru
NST|NDT|NT|~ Standard Time|~ Daylight Time|Newfoundland Time|America/St_Johns Canada/Newfoundland
NUT|NUST|NUT|~ Time|~ Summer Time|Niue Time|Pacific/Niue
NZST|NZDT|NZT|~ Standard Time|~ Daylight Time|New Zealand Time|Pacific/Auckland Antarctica/McMurdo Antarctica/South_Pole NZ
OMST|OMSST|OMST|~ Standard Time|~ Summer Time|Omsk Time|Asia/Omsk
ORAT|ORAST|ORAT|West Kazakhstan Time|~ Summer Time|Oral Time|Asia/Oral
PET|PEST|PET|~ Standard Time|~ Summer Time|Peru Time|America/Lima
PETT|PETST|PETT|~ Standard Time|~ Summer Time|Petropavlovsk-Kamchatski Time|Asia/Kamchatka
PGT|PGST|PGT|~ Time|~ Summer Time|Papua New Guinea Time|Pacific/Port_Moresby
PHOT|PHOST|PHOT|Phoenix Islands Time|~ Summer Time|Phoenix Is. Time|Pacific/Enderbury
PKT|PKST|PKT|~ Standard Time|~ Summer Time|Pakistan Time|Asia/Karachi
PMST|PMDT|PMT|~ Standard Time|~ Daylight Time|St. Pierre & Miquelon Time|America/Miquelon
PONT|PONST|PONT|~ Time|Pohnpei Summer Time|Ponape Time|Pacific/Pohnpei Pacific/Ponape
PST|PDT|PT|~ Standard Time|~ Daylight Time|Northwest Mexico Time|America/Santa_Isabel
PST|PDT|PT|~ Standard Time|~ Summer Time|Philippine Time|Asia/Manila
PST|PST|PST|~ Time|~ Time|Pitcairn Time|SystemV/PST8
PWT|PWST|PWT|~ Time|~ Summer Time|Palau Time|Pacific/Palau
PYT|PYST|PYT|~ Standard Time|~ Summer Time|Paraguay Time|America/Asuncion
QOST|QOSST|QOST|East Kazakhstan Time|~ Summer Time|Kostanay Time|Asia/Qostanay
QYZT|QYZST|QYZT|West Kazakhstan Time|~ Summer Time|Qyzylorda Time|Asia/Qyzylorda
RET|REST|RET|Réunion Time|~ Summer Time|Reunion Time|Indian/Reunion
ROTT|ROTST|ROTT|~ Time|~ Summer Time|Rothera Time|Antarctica/Rothera
SAKT|SAKST|SAKT|~ Standard Time|~ Summer Time|Sakhalin Time|Asia/Sakhalin
SAMT|SAMST|SAMT|~ Standard Time|~ Summer Time|Samara Time|Europe/Samara
SAST|SAST|SAT|~ Standard Time|~ Summer Time|South Africa Time|Africa/Johannesburg Africa/Maseru Africa/Mbabane
SBT|SBST|SBT|Solomon Islands Time|~ Summer Time|Solomon Is. Time|Pacific/Guadalcanal
SCT|SCST|SCT|~ Time|~ Summer Time|Seychelles Time|Indian/Mahe
SGT|SGST|SGT|~ Standard Time|~ Summer Time|Singapore Time|Asia/Singapore Singapore
SRET|SREDT|SRET|~ Time|~ Daylight Time|Srednekolymsk Time|Asia/Srednekolymsk
SRT|SRST|SRT|~ Time|~ Summer Time|Suriname Time|America/Paramaribo
SST|SDT|ST|~ Standard Time|~ Daylight Time|Samoa Time|Pacific/Pago_Pago Pacific/Midway Pacific/Samoa US/Samoa
SYOT|SYOST|SYOT|~ Time|~ Summer Time|Syowa Time|Antarctica/Syowa
TAHT|TAHST|TAHT|~ Time|~ Summer Time|Tahiti Time|Pacific/Tahiti
TFT|TFST|TFT|French Southern & Antarctic Time|~ Summer Time|French Southern & Antarctic Lands Time|Indian/Kerguelen
TJT|TJST|TJT|~ Time|~ Summer Time|Tajikistan Time|Asia/Dushanbe
TKT|TKST|TKT|~ Time|~ Summer Time|Tokelau Time|Pacific/Fakaofo
TLT|TLST|TLT|East Timor Time|~ Summer Time|Timor-Leste Time|Asia/Dili
TMT|TMST|TMT|~ Standard Time|~ Summer Time|Turkmenistan Time|Asia/Ashgabat Asia/Ashkhabad
TOT|TOST|TOT|~ Standard Time|~ Summer Time|Tonga Time|Pacific/Tongatapu
TRT|TRST|TRT|~ Time|~ Summer Time|Turkey Time|Europe/Istanbul Asia/Istanbul Turkey
TVT|TVST|TVT|~ Time|~ Summer Time|Tuvalu Time|Pacific/Funafuti
UTC|UTC|UTC|~ Time|~ Time|Coordinated Universal Time|UTC Etc/UTC Etc/UCT Etc/Universal Etc/Zulu UCT Universal Zulu
UYT|UYST|UYT|~ Standard Time|~ Summer Time|Uruguay Time|America/Montevideo
UZT|UZST|UZT|~ Standard Time|~ Summer Time|Uzbekistan Time|Asia/Tashkent Asia/Samarkand
VET|VEST|VET|~ Time|~ Summer Time|Venezuela Time|America/Caracas
VLAT|VLAST|VLAT|~ Standard Time|~ Summer Time|Vladivostok Time|Asia/Vladivostok Asia/Ust-Nera
VOST|VOSST|VOST|~ Time|~ Summer Time|Vostok Time|Antarctica/Vostok
VUT|VUST|VUT|~ Standard Time|~ Summer Time|Vanuatu Time|Pacific/Efate
WAKT|WAKST|WAKT|~ Island Time|~ Summer Time|Wake Time|Pacific/Wake
WET|WEST|WET|~ Time|~ Summer Time|Western European Time|Africa/Casablanca Africa/El_Aaiun WET
WFT|WFST|WFT|~ Time|~ Summer Time|Wallis & Futuna Time|Pacific/Wallis
WGT|WGST|WGT|~ Standard Time|~ Summer Time|West Greenland Time|America/Nuuk America/Godthab
WIB|WIST|WIB|Western Indonesia Time|~ Summer Time|West Indonesia Time|Asia/Jakarta Asia/Pontianak
WIT|EIST|WIT|Eastern Indonesia Time|~ Summer Time|East Indonesia Time|Asia/Jayapura
WITA|CIST|WITA|~ Time|~ Summer Time|Central Indonesia Time|Asia/Makassar Asia/Ujung_Pandang
WSST|WSDT|WST|~ Standard Time|~ Daylight Time|Apia Time|Pacific/Apia
XJT|XJDT|XJT|~ Standard Time|~ Daylight Time|Xinjiang Time|Asia/Urumqi Asia/Kashgar
YAKT|YAKST|YAKT|~ Standard Time|~ Summer Time|Yakutsk Time|Asia/Yakutsk Asia/Chita Asia/Khandyga
YEKT|YEKST|YEKT|~ Standard Time|~ Summer Time|Yekaterinburg Time|Asia/Yekaterinburg`;
