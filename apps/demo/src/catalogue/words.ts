// Names are these words put together at random. They stand for no real band or record.

/** The words that an artist's name and titles are made of. */
export interface Language {
  /** Where such an artist may come from. */
  readonly countries: readonly string[];
  /** The choices for the first and for the second part of a name, separated by commas. */
  readonly bands: readonly [string, string];
  /** The same for a title. */
  readonly titles: readonly [string, string];
  /** What joins the two parts. Default: a space. */
  readonly space?: string;
}

const ENGLISH: Language = {
  countries: ['United Kingdom', 'United States', 'Canada', 'Ireland', 'New Zealand'],
  bands: [
    'Copper,Paper,Harbour,Lantern,Orchard,Signal,Marble,Juniper,Tin,Meridian',
    'Herons,Cartographers,Almanac,Quartet,Ferries,Assembly,Moths,Observatory',
  ],
  titles: [
    'Slow,Northern,Borrowed,Electric,Quiet,Last,Amber,Midnight,Hollow,Second,Winter’s,Distant,Salt,Golden',
    'Weather,Tides,Rooms,Postcards,Machines,Gardens,Light,Crossing,Radio,Hours,Satellites,Rivers,Maps,Parade',
  ],
};

/** English is listed three times, so that it is picked more often. */
export const LANGUAGES: readonly Language[] = [
  ENGLISH,
  ENGLISH,
  ENGLISH,
  {
    countries: ['France', 'Sénégal'],
    bands: ['Les Hérons,Les Phares,Les Étés,Les Cèdres', 'Électriques,de Minuit,Sauvages,d’Argent'],
    titles: [
      "Été,Café,Rêve,Écho,Château,L'Île,Cœur,Forêt",
      "de verre,du nord,d'hiver,sans fin,à l'aube,en février",
    ],
  },
  {
    countries: ['Brazil', 'Portugal'],
    bands: ['Trio,Orquestra,Clube,Estação', 'Maré Alta,do Farol,Girassóis,São Vento'],
    titles: [
      'Canção,Coração,Manhã,Café,Verão,Águas',
      'do Sertão,de Papel,sem Pressa,à Deriva,do Sul,de Vidro',
    ],
  },
  {
    countries: ['Norway'],
    bands: ['Blå,Grønne,Søvnløse,Våte', 'Måker,Fyrtårn,Øyer,Trær'],
    titles: ['Snø,Lys,Tåke,Vår,Søndag,Ørn', 'på fjellet,over øya,i nord,ved sjøen,før daggry'],
  },
  {
    countries: ['Germany', 'Austria'],
    bands: ['Kühle,Späte,Weiße,Müde', 'Möwen,Züge,Brücken,Füchse'],
    titles: [
      'Straßen,Träume,Grüße,Nächte,Flüsse',
      'aus Glas,im März,ohne Ende,für später,über Land',
    ],
  },
  {
    countries: ['Ukraine'],
    bands: ['Тихі,Мідні,Нічні,Паперові', 'Маяки,Чаплі,Трамваї,Сади'],
    titles: ['Світло,Вітер,Листи,Море,Пісня', 'над містом,у травні,без слів,до ранку,з півночі'],
  },
  {
    countries: ['Greece'],
    bands: ['Χάρτινοι,Μικροί,Βόρειοι', 'Φάροι,Γλάροι,Κήποι'],
    titles: ['Ήλιος,Δρόμος,Θάλασσα,Άνεμος', 'του Νότου,της Νύχτας,από Γυαλί,χωρίς Τέλος'],
  },
  {
    countries: ['Japan'],
    bands: ['灯台,月曜,紙風船,銀河', '楽団,クラブ,四重奏,通信'],
    titles: ['夜の,雨の,遠い,青い,真夏の', '手紙,ラジオ,地図,列車,水平線'],
    space: '',
  },
];

/** An album's possible tags, from the commonest to the rarest. */
export const TAGS = [
  'live',
  'remastered',
  'debut',
  'acoustic',
  'lo-fi',
  'concept',
  'soundtrack',
  'mono',
  'late night',
  'road trip',
];

/** The record labels in an album's `details`. */
export const LABELS = [
  'Low Tide Pressings',
  'Disques Hibou',
  'Åttende Etasje',
  'Third Lantern',
  'Selo Andorinha',
];

/** The colours of vinyl. Black is listed twice, so that it is picked more often. */
export const COLOURS = ['black', 'black', 'clear', 'red', 'sea green', 'marbled'];

/** Titles that break careless escaping, in SQL patterns, URLs and pages. */
export const AWKWARD_TITLES = [
  '100% Analogue',
  '<b>Bold</b> & Brash',
  'Rock & Roll + You #1',
  'snake_case',
  'Either/Or?',
];
